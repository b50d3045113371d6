rhoscope_add_plugin(monocular METADATA plugin.json SOURCES monocular.cpp KIT guard update conversion prior camera)
