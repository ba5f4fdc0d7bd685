<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>tetra.ss</groupId>
    <artifactId>bundles</artifactId>
    <version>0.2.0</version>
    <relativePath>../..</relativePath>
  </parent>

  <artifactId>tetra.ss.core</artifactId>
  <description>Routes requests and call events to the services, under the rules of EN 300 392-9</description>

  <dependencies>
    <dependency>
      <groupId>tetra.ss</groupId>
      <artifactId>tetra.ss.api</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>tetra.ss</groupId>
      <artifactId>tetra.ss.settings</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>tetra.ss</groupId>
      <artifactId>tetra.ss.store</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>tetra.ss</groupId>
      <artifactId>tetra.ss.lab.switch</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!-- Nearly every other module waits for this one, so a second core is free meanwhile. -->
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <forkCount>2</forkCount>
        </configuration>
      </plugin>
      <!-- The tests see the rig as source. It depends on core, so it cannot be a dependency here. -->
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <execution>
            <id>default-testCompile</id>
            <configuration>
              <compileSourceRoots>
                <root>${project.basedir}/src/test/java</root>
                <root>${project.basedir}/../../lab/rig/src/main/java</root>
              </compileSourceRoots>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
