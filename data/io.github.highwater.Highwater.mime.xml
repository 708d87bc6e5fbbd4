<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-highwater-scenario">
    <comment>Highwater scenario</comment>
    <comment xml:lang="de">Highwater-Szenario</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.highwater"/>
  </mime-type>
  <mime-type type="application/x-highwater-lesson">
    <comment>Highwater lesson</comment>
    <comment xml:lang="de">Highwater-Lektion</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.lesson"/>
  </mime-type>
</mime-info>
