<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
    <mime-type type="application/x-rhoscope-scene">
        <comment>Rhoscope document</comment>
        <sub-class-of type="application/xml"/>
        <icon name="rhoscope"/>
        <glob pattern="*.rscene"/>
    </mime-type>
    <mime-type type="application/x-rhoscope-study">
        <comment>Rhoscope study</comment>
        <sub-class-of type="application/xml"/>
        <icon name="rhoscope"/>
        <glob pattern="*.rstudy"/>
    </mime-type>
</mime-info>
