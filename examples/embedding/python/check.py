"""Usage: check.py FILE.cert FILE.claims"""

import sys
from pathlib import Path

import numcert

certificate, claims = Path(sys.argv[1]).read_bytes(), Path(sys.argv[2]).read_text(encoding="utf-8")
try:
    for theorem in numcert.check(certificate, claims):
        print(theorem.statement)
        if theorem.decimal_bounds:
            print(f"  at most {theorem.upper}")  # an exact Fraction
except numcert.Error as error:
    sys.exit(f"not proved: {error}")
