import sys
from pathlib import Path

# The toy federates are shared by these tests and by the child processes that they start.
sys.path.insert(0, str(Path(__file__).parent))
