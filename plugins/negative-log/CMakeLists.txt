rhoscope_add_plugin(negative-log METADATA plugin.json SOURCES negative_log.cpp KIT update conversion prior)
