rhoscope_add_library(paper SOURCES paper.cpp parsley_julier.cpp tully.cpp PUBLIC Rhoscope::figure)
