<?xml version="1.0" encoding="UTF-8"?>
<!-- Run by pom.xml, which sets version, root, out, stage and distribution. -->
<project name="packages">
  <import file="sdk.xml"/>

  <!-- A kar is a small Maven repository: one feature file, and the bundles that it names. -->
  <macrodef name="kar">
    <attribute name="name"/>
    <attribute name="bundles"/>
    <sequential>
      <copy file="${root}/features/packages/src/main/karaf/@{name}.xml" overwrite="true"
          tofile="${out}/repository/tetra/ss/tetra-ss-@{name}/${version}/tetra-ss-@{name}-${version}-features.xml">
        <filterset><filter token="version" value="${version}"/></filterset>
      </copy>
      <delete file="${out}/tetra-ss-@{name}-${version}.kar" quiet="true"/>
      <jar destfile="${out}/tetra-ss-@{name}-${version}.kar">
        <zipfileset dir="${out}/repository" prefix="repository">
          <filename regex="[/\\](tetra-ss-@{name}|(tetra\.ss\.)?(@{bundles}))-\d[\d.]*(\.jar|-features\.xml)$"/>
        </zipfileset>
      </jar>
    </sequential>
  </macrodef>

  <target name="stage">
    <sync todir="${stage}" overwrite="true">
      <fileset dir="${distribution}" excludes="built"/>
    </sync>
  </target>

  <target name="pack" depends="sdk">
    <property name="libraries" value="org.osgi.util.function|org.osgi.util.promise|org.osgi.service.component|org.apache.felix.scr|org.apache.felix.healthcheck.api|sqlite-jdbc|postgresql"/>
    <kar name="base" bundles="codec|api|store|licence|core|deployer|commands|provisioning|${libraries}"/>
    <kar name="tpi" bundles="tpi.api|tpi"/>
    <kar name="as" bundles="as.api|as"/>
    <kar name="al" bundles="al.api|al"/>
    <kar name="dl" bundles="dl.api|dl"/>
    <kar name="isi" bundles="isiss|sip"/>
    <kar name="monitoring" bundles="health|metrics"/>
    <kar name="console" bundles="as.api|console|org.apache.felix.(webconsole|inventory|http.jetty12|http.servlet-api)|commons-io|commons-fileupload|encoder"/>
    <kar name="lab" bundles="al.api|as.api|lab.(api|switch|tpi|as|al|dl)"/>

    <copy file="${out}/bom.json" tofile="${stage}/sbom.cdx.json"/>
    <copy todir="${stage}">
      <fileset dir="${root}" includes="README.md,LICENSE*,docs/**"/>
    </copy>
    <tar destfile="${out}/tetra-ss-${version}.tar.gz" compression="gzip" longfile="posix">
      <tarfileset dir="${stage}" prefix="tetra-ss-${version}" excludes="bin/*"/>
      <tarfileset dir="${stage}" prefix="tetra-ss-${version}" includes="bin/*" filemode="755"/>
    </tar>
  </target>
</project>
