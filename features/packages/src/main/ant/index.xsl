<?xml version="1.0" encoding="UTF-8"?>
<!--
  Makes a plain resolve follow the services that our bundles need of each other. The manifests cannot say so: the
  framework would wire each service to core, and refresh them all when core is replaced.
-->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
                xmlns:r="http://www.osgi.org/xmlns/repository/v1.0.0" xmlns="http://www.osgi.org/xmlns/repository/v1.0.0"
                exclude-result-prefixes="r">
  <xsl:template match="@*|node()">
    <xsl:copy><xsl:apply-templates select="@*|node()"/></xsl:copy>
  </xsl:template>

  <!-- What the switch provides is left out, so that its adapter need not be in a repository. -->
  <xsl:template match="r:directive[@name='effective']">
    <xsl:variable name="filter" select="string(../r:directive[@name='filter']/@value)"/>
    <xsl:if test="../r:directive[@name='resolution'] or not(contains($filter, 'objectClass=tetra.ss.'))
                  or contains($filter, '.api.host.') or contains($filter, '.IsiHost')">
      <xsl:copy-of select="."/>
    </xsl:if>
  </xsl:template>

  <!-- Core starts without these, but then nothing is licensed and nobody can give a grant. -->
  <xsl:template match="r:resource[r:capability/r:attribute[@name='osgi.identity' and @value='tetra.ss.core']]">
    <xsl:copy>
      <xsl:apply-templates select="@*|node()"/>
      <requirement namespace="osgi.identity">
        <directive name="filter" value="(osgi.identity=tetra.ss.licence)"/>
      </requirement>
      <requirement namespace="osgi.service">
        <directive name="filter" value="(objectClass=tetra.ss.api.operations.Shell)"/>
      </requirement>
      <requirement namespace="osgi.service">
        <directive name="filter" value="(objectClass=org.osgi.service.cm.ConfigurationAdmin)"/>
      </requirement>
    </xsl:copy>
  </xsl:template>
</xsl:stylesheet>
