rhoscope_add_plugin(cartesian METADATA plugin.json SOURCES cartesian.cpp KIT update prior)
