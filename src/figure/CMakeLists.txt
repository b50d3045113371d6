rhoscope_add_library(figure
    SOURCES
        axis.cpp chart.cpp clipping.cpp depth_chart.cpp depth_history.cpp depth_text.cpp figure.cpp kinds.cpp
        map_figure.cpp narration.cpp page.cpp region.cpp run_charts.cpp study_charts.cpp study_tables.cpp
        text_table.cpp update_tables.cpp
    PUBLIC Rhoscope::study
    PRIVATE Boost::headers)
