"""Tests the tests: plants every mutant of the checker in one build, each behind a switch, and tries them in turn."""
