<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-crosstalk-project">
    <comment>Crosstalk project</comment>
    <icon name="io.github.crosstalk-asr.crosstalk"/>
    <glob pattern="*.crosstalk"/>
  </mime-type>
</mime-info>
