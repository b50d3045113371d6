rhoscope_add_library(figure
    SOURCES
        axis.cpp chart.cpp clipping.cpp depth_chart.cpp depth_history.cpp depth_text.cpp map_figure.cpp narration.cpp region.cpp
        run_charts.cpp update_tables.cpp
    PUBLIC Rhoscope::run
    PRIVATE Boost::headers)
