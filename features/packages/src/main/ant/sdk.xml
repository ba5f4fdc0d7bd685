<?xml version="1.0" encoding="UTF-8"?>
<!-- Imported by packages.xml. What a vendor builds against: a Maven repository, Javadoc, a pom to start from, and the examples. -->
<project name="sdk">
  <property name="sdk" value="${out}/sdk"/>

  <!-- What a vendor writes code against. -->
  <dirset id="documented" dir="${root}/bundles" includes="contracts/*,services/*/api,kit,platform/settings,lab/api,lab/rig,lab/tck">
    <present targetdir="${root}/bundles"><globmapper from="*" to="*/pom.xml"/></present>
  </dirset>

  <target name="publish-pom">
    <xmlproperty file="pom.xml" prefix="pom"/>
    <property name="artifact" value="${pom.project.artifactId}"/>
    <property name="published" value="${sdk}/repository/tetra/ss/${artifact}/${version}/${artifact}-${version}"/>
    <copy file="pom.xml" tofile="${published}.pom"/>
  </target>

  <target name="publish-jar" depends="publish-pom">
    <copy file="target/${artifact}-${version}.jar" tofile="${published}.jar"/>
  </target>

  <target name="publish-with-sources" depends="publish-jar">
    <zip basedir="src/main/java" destfile="${published}-sources.jar"/>
    <copy todir="${out}/sdk-sources"><fileset dir="src/main/java"/></copy>
  </target>

  <target name="sdk">
    <in-each target="publish-pom"><filelist dir="${root}" files=".,bundles,cnf/service-api"/></in-each>
    <!-- What the rig runs. -->
    <in-each target="publish-jar"><filelist dir="${root}/bundles" files="platform/core,platform/store,lab/switch"/></in-each>
    <in-each target="publish-with-sources"><dirset refid="documented"/></in-each>
    <checksum algorithm="SHA-1" fileext=".sha1">
      <fileset dir="${sdk}/repository" includes="**/*.pom,**/*.jar"/>
    </checksum>
    <javadoc sourcepath="${out}/sdk-sources" classpath="${sdk.classpath}" destdir="${sdk}/javadoc" packagenames="tetra.*"
        windowtitle="tetra-ss ${version}" encoding="UTF-8" docencoding="UTF-8" failonerror="true">
      <arg line="-quiet -notimestamp -Xdoclint:none -J-XX:TieredStopAtLevel=1 -J-XX:+UseSerialGC"/>
    </javadoc>
    <copy todir="${sdk}">
      <fileset dir="${root}/features/packages/src/main/sdk"/>
      <fileset dir="${root}/bundles/lab" includes="minimal-host/src/**,example-service/src/**"/>
    </copy>
    <copy-docs todir="${sdk}"/>
    <tar destfile="${out}/tetra-ss-sdk-${version}.tar.gz" compression="gzip" longfile="posix">
      <tarfileset dir="${sdk}" prefix="tetra-ss-sdk-${version}"/>
    </tar>
  </target>
</project>
