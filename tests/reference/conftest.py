import sys
from pathlib import Path

# The reference lab is shared by these tests and by `long_run.py`.
sys.path.insert(0, str(Path(__file__).parent))
