<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>com.example</groupId>
  <artifactId>my-bundle</artifactId>
  <version>1.0.0</version>

  <properties>
    <tetra.version>0.2.0</tetra.version>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
  </properties>

  <repositories>
    <repository>
      <id>tetra-ss-sdk</id>
      <url>${project.baseUri}tetra-ss-sdk-${tetra.version}/repository</url>
    </repository>
  </repositories>

  <dependencies>
    <dependency>
      <groupId>tetra.ss</groupId><artifactId>tetra.ss.api</artifactId>
      <version>${tetra.version}</version><scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>tetra.ss</groupId><artifactId>tetra.ss.kit</artifactId>
      <version>${tetra.version}</version><scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>tetra.ss</groupId><artifactId>tetra.ss.lab.tck</artifactId>
      <version>${tetra.version}</version><scope>test</scope>
    </dependency>
    <dependency>
      <groupId>tetra.ss</groupId><artifactId>tetra.ss.lab.rig</artifactId>
      <version>${tetra.version}</version><scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.osgi</groupId><artifactId>org.osgi.service.component.annotations</artifactId>
      <version>1.5.1</version><scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.osgi</groupId><artifactId>osgi.annotation</artifactId>
      <version>8.1.0</version><scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.jspecify</groupId><artifactId>jspecify</artifactId>
      <version>1.0.1</version><scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin><artifactId>maven-resources-plugin</artifactId><version>3.3.1</version></plugin>
      <plugin><artifactId>maven-compiler-plugin</artifactId><version>3.14.1</version></plugin>
      <plugin><artifactId>maven-surefire-plugin</artifactId><version>3.5.4</version></plugin>
      <plugin>
        <groupId>biz.aQute.bnd</groupId><artifactId>bnd-maven-plugin</artifactId><version>7.2.1</version>
        <extensions>true</extensions>
        <executions><execution><id>jar</id><goals><goal>jar</goal></goals></execution></executions>
        <configuration>
          <bnd>
            Import-Package: !org.jspecify.annotations, *
            -conditionalpackage: tetra.ss.kit.*, tetra.ss.settings
          </bnd>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
