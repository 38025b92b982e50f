"""Other tools' formats, with one home for each tool."""
