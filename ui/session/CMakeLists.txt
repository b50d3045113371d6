rhoscope_add_library(ui/session MOC
    SOURCES player.cpp position.cpp session.cpp worker.cpp
    PUBLIC Rhoscope::figure
    PRIVATE Qt6::Concurrent)
