"""The hospital: the specimen, parameter types, lab objects, and one package for each unit."""
