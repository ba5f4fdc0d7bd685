<?xml version="1.0" encoding="UTF-8"?>
<!-- Imported by packages.xml. What a vendor builds against: a Maven repository, a pom to start from, and the examples. -->
<project name="sdk">
  <property name="sdk" value="${out}/sdk"/>

  <macrodef name="publish-pom">
    <attribute name="module"/>
    <attribute name="artifact"/>
    <sequential>
      <copy file="${root}/@{module}/pom.xml" tofile="${sdk}/repository/tetra/ss/@{artifact}/${version}/@{artifact}-${version}.pom"/>
    </sequential>
  </macrodef>

  <macrodef name="publish">
    <attribute name="module"/>
    <attribute name="artifact"/>
    <sequential>
      <publish-pom module="@{module}" artifact="@{artifact}"/>
      <copy file="${root}/@{module}/target/@{artifact}-${version}.jar" todir="${sdk}/repository/tetra/ss/@{artifact}/${version}"/>
      <zip basedir="${root}/@{module}/src/main/java"
          destfile="${sdk}/repository/tetra/ss/@{artifact}/${version}/@{artifact}-${version}-sources.jar"/>
    </sequential>
  </macrodef>

  <target name="sdk">
    <publish-pom module="." artifact="tetra-ss"/>
    <publish-pom module="bundles" artifact="bundles"/>
    <publish module="bundles/contracts/codec" artifact="tetra.ss.codec"/>
    <publish module="bundles/contracts/api" artifact="tetra.ss.api"/>
    <publish module="bundles/platform/settings" artifact="tetra.ss.settings"/>
    <publish module="bundles/services/tpi/api" artifact="tetra.ss.tpi.api"/>
    <publish module="bundles/services/as/api" artifact="tetra.ss.as.api"/>
    <publish module="bundles/services/al/api" artifact="tetra.ss.al.api"/>
    <publish module="bundles/services/dl/api" artifact="tetra.ss.dl.api"/>
    <publish module="bundles/lab/tck" artifact="tetra.ss.lab.tck"/>
    <checksum algorithm="SHA-1" fileext=".sha1">
      <fileset dir="${sdk}/repository" includes="**/*.pom,**/*.jar"/>
    </checksum>
    <copy todir="${sdk}">
      <fileset dir="${root}/features/packages/src/main/sdk"/>
      <fileset dir="${root}/bundles/lab" includes="minimal-host/src/**,example-service/src/**"/>
      <fileset dir="${root}" includes="LICENSE*,docs/**"/>
    </copy>
    <tar destfile="${out}/tetra-ss-sdk-${version}.tar.gz" compression="gzip" longfile="posix">
      <tarfileset dir="${sdk}" prefix="tetra-ss-sdk-${version}"/>
    </tar>
  </target>
</project>
