<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>tetra.ss</groupId>
    <artifactId>tetra-ss</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>itests</artifactId>
  <packaging>pom</packaging>

  <!-- The longest first, since two are built at a time. -->
  <modules>
    <module>osgi</module>
    <module>launcher</module>
    <module>scenarios</module>
    <module>packages</module>
    <module>console</module>
    <module>fuzz</module>
    <module>baseline</module>
  </modules>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-jar-plugin</artifactId>
          <version>3.4.2</version>
          <configuration>
            <skipIfEmpty>true</skipIfEmpty>
          </configuration>
        </plugin>
        <plugin>
          <artifactId>maven-failsafe-plugin</artifactId>
          <configuration>
            <argLine>-XX:TieredStopAtLevel=1 -XX:+UseSerialGC</argLine>
            <failIfNoTests>true</failIfNoTests>
            <systemPropertyVariables>
              <tetra.ss.home>${maven.multiModuleProjectDirectory}/features/distribution/target/tetra-ss</tetra.ss.home>
              <org.slf4j.simpleLogger.defaultLogLevel>warn</org.slf4j.simpleLogger.defaultLogLevel>
              <!-- It reports bundles that the tests have yet to start as errors. -->
              <org.slf4j.simpleLogger.log.org.ops4j.pax.exam.nat>off</org.slf4j.simpleLogger.log.org.ops4j.pax.exam.nat>
            </systemPropertyVariables>
          </configuration>
          <executions>
            <execution>
              <goals>
                <goal>integration-test</goal>
                <goal>verify</goal>
              </goals>
            </execution>
          </executions>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>

  <profiles>
    <!-- Needs curl on the path. -->
    <profile>
      <id>remote</id>
      <modules>
        <module>remote</module>
      </modules>
    </profile>
  </profiles>
</project>
