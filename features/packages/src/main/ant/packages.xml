<?xml version="1.0" encoding="UTF-8"?>
<!-- Run by pom.xml, which sets version, root, out, stage, distribution and sdk.classpath. -->
<project name="packages">
  <import file="sdk.xml"/>

  <!-- A service that was removed may leave its target folders behind, but not its poms. -->
  <dirset id="services" dir="${root}/bundles/services" includes="*">
    <present targetdir="${root}/bundles/services"><globmapper from="*" to="*/pom.xml"/></present>
  </dirset>

  <!-- Runs a target once in each folder. -->
  <macrodef name="in-each">
    <attribute name="target"/>
    <element name="folders" implicit="true"/>
    <sequential>
      <subant genericantfile="${ant.file.packages}" target="@{target}">
        <propertyset><propertyref regex="^(version|root|out)$"/></propertyset>
        <folders/>
      </subant>
    </sequential>
  </macrodef>

  <!-- A kar is a small Maven repository: one feature file, and the bundles that it names. -->
  <macrodef name="kar">
    <attribute name="name"/>
    <attribute name="feature" default="${root}/features/packages/src/main/karaf/@{name}.xml"/>
    <sequential>
      <local name="file"/>
      <local name="jars"/>
      <property name="file" value="tetra/ss/tetra-ss-@{name}/${version}/tetra-ss-@{name}-${version}-features.xml"/>
      <copy file="@{feature}" tofile="${out}/repository/${file}" overwrite="true">
        <filterset>
          <filter token="services" value="${lab.bundles}"/>
          <filter token="version" value="${version}"/>
        </filterset>
      </copy>
      <loadfile property="jars" srcfile="${out}/repository/${file}">
        <filterchain>
          <tokenfilter delimoutput=" ">
            <containsregex pattern=".*>mvn:[^/]+/([^/]+)/([^&lt;]+)&lt;.*" replace="**/\1-\2.jar"/>
          </tokenfilter>
        </filterchain>
      </loadfile>
      <jar destfile="${out}/tetra-ss-@{name}-${version}.kar">
        <zipfileset dir="${out}/repository" prefix="repository" includes="${file} ${jars}"/>
      </jar>
    </sequential>
  </macrodef>

  <!-- The README of each service and library goes among the other pages, at the same depth, so that its links hold. -->
  <macrodef name="copy-docs">
    <attribute name="todir"/>
    <sequential>
      <copy todir="@{todir}">
        <fileset dir="${root}" includes="LICENSE*,docs/**"/>
      </copy>
      <copy todir="@{todir}/docs">
        <fileset dir="${root}/bundles" includes="*/README.md,services/*/README.md"/>
      </copy>
      <replaceregexp match="bundles/((?:services/)?\w+/README\.md)" replace="docs/\1" flags="g" encoding="UTF-8">
        <fileset dir="@{todir}" includes="**/*.md"/>
      </replaceregexp>
    </sequential>
  </macrodef>

  <target name="stage">
    <sync todir="${stage}" overwrite="true">
      <fileset dir="${distribution}" excludes="built"/>
    </sync>
  </target>

  <target name="service-kar">
    <basename property="service" file="${basedir}"/>
    <kar name="${service}" feature="feature.xml"/>
  </target>

  <target name="kars">
    <!-- The lab's feature has each service's lab bundle, and the API that this may need. -->
    <pathconvert property="lab.bundles" pathsep="${line.separator}" dirsep="/">
      <sort><fileset dir="${distribution}/bundles" includes="tetra.ss.lab.*.jar,tetra.ss.*.api.jar" excludes="*.lab.api.jar,*.lab.switch.jar"/></sort>
      <firstmatchmapper>
        <regexpmapper from="(tetra\.ss\.\w+\.api)\.jar$$" to="    &lt;bundle dependency='true'>mvn:tetra.ss/\1/${version}&lt;/bundle>"/>
        <regexpmapper from="(tetra\.ss\.lab\.\w+)\.jar$$" to="    &lt;bundle>mvn:tetra.ss/\1/${version}&lt;/bundle>"/>
      </firstmatchmapper>
    </pathconvert>
    <kar name="base"/>
    <kar name="isi"/>
    <kar name="monitoring"/>
    <kar name="console"/>
    <kar name="remote"/>
    <kar name="lab"/>
    <in-each target="service-kar"><dirset refid="services"/></in-each>
  </target>

  <target name="pack" depends="kars,sdk">
    <xslt in="${stage}/index.xml" out="${out}/index.xml" style="${root}/features/packages/src/main/ant/index.xsl" force="true"/>
    <move file="${out}/index.xml" todir="${stage}"/>
    <copy file="${out}/bom.json" tofile="${stage}/sbom.cdx.json"/>
    <copy file="${root}/README.md" todir="${stage}"/>
    <copy-docs todir="${stage}"/>
    <tar destfile="${out}/tetra-ss-${version}.tar.gz" compression="gzip" longfile="posix">
      <tarfileset dir="${stage}" prefix="tetra-ss-${version}" excludes="bin/*"/>
      <tarfileset dir="${stage}" prefix="tetra-ss-${version}" includes="bin/*" filemode="755"/>
    </tar>
  </target>
</project>
