rhoscope_add_plugin(inverse-depth METADATA plugin.json SOURCES inverse_depth.cpp KIT guard update conversion prior)
