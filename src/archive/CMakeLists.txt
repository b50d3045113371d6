rhoscope_add_library(archive SOURCES archive.cpp xml_tree.cpp PUBLIC Rhoscope::text Boost::serialization)
