"""The code that decides, by the folder of tests that answers for it. Names after a file limit it to those."""

DECIDING = {
    "tests/properties": ["properties/*.py"],
    "tests/oracle": [
        "oracle/tolerance.py",
    ],
}
