<?xml version="1.0" encoding="UTF-8"?>
<schemalist>
  <!-- The values are those of AdwColorScheme. -->
  <enum id="io.github.highwater.Highwater.ColorScheme">
    <value nick="system" value="0"/>
    <value nick="light" value="1"/>
    <value nick="dark" value="4"/>
  </enum>
  <schema id="io.github.highwater.Highwater" path="/io/github/highwater/Highwater/">
    <key name="window-size" type="(ii)">
      <default>(1240, 760)</default>
      <summary>Width and height of the window</summary>
    </key>
    <key name="window-maximized" type="b">
      <default>false</default>
      <summary>Whether the window is maximised</summary>
    </key>
    <key name="color-scheme" enum="io.github.highwater.Highwater.ColorScheme">
      <default>'system'</default>
      <summary>Light or dark style</summary>
    </key>
    <key name="recent-files" type="aay">
      <default>[]</default>
      <summary>Paths of recent scenario files, newest first</summary>
    </key>
    <key name="lesson-replies" type="a{sas}">
      <default>{}</default>
      <summary>The replies to each step of a lesson, by the checksum of its file, newest first</summary>
    </key>
    <key name="export-options" type="a{ss}">
      <default>{'preset': 'slide'}</default>
      <summary>The export dialog’s last choices, by the names of the options of highwater-cli</summary>
    </key>
  </schema>
</schemalist>
