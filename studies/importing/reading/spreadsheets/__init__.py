"""From a file's bytes to sheets of text cells. Knows nothing of what the cells mean.

The parsing process imports this folder as a top-level package so that it starts quickly. Hence the
relative imports here, and none from the rest of the reader.
"""
