"""The tests take an installed package if there is one, and otherwise this checkout's."""
import pathlib
import sys

ROOT = pathlib.Path(__file__).resolve().parents[3]
sys.path += [str(ROOT / "src/main/python"), str(ROOT / "benchmarks")]
