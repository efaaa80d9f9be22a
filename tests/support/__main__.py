"""Runs one unittest module for CTest: python3 -m support tests/FOLDER/test_TOPIC.py [TEST...]"""
import importlib
import sys
import unittest
from pathlib import Path

SKIPPED_STATUS = 77


def main(path: Path, names: list[str]) -> int:
    sys.path.insert(0, str(path.parent))
    module = importlib.import_module(path.stem)
    loader = unittest.defaultTestLoader
    suite = loader.loadTestsFromNames(names, module) if names else loader.loadTestsFromModule(module)
    result = unittest.TextTestRunner(verbosity=2).run(suite)
    for test, reason in result.skipped:
        print(f"SKIPPED: {reason} ({test})")
    if not result.wasSuccessful() or not (result.testsRun or result.skipped):
        return 1
    whole_tests_skipped = sum(not hasattr(test, "test_case") for test, _ in result.skipped)
    return SKIPPED_STATUS if whole_tests_skipped >= result.testsRun else 0


sys.exit(main(Path(sys.argv[1]), sys.argv[2:]))
