<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-ltlplan">
    <comment>LTL Load Planner project</comment>
    <sub-class-of type="application/json"/>
    <icon name="ltlgui"/>
    <glob pattern="*.ltlplan"/>
  </mime-type>
</mime-info>
