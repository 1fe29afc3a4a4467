<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.greenmetadata</groupId>
    <artifactId>green-metadata-parent</artifactId>
    <version>1.2.0</version>
  </parent>

  <artifactId>green-metadata-examples</artifactId>
  <description>Runnable programs that use the libraries. Not published.</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <maven.javadoc.skip>true</maven.javadoc.skip>
    <maven.source.skip>true</maven.source.skip>
    <!-- These tests paint and encode millions of pixels, so the optimizing compiler pays. -->
    <test.jvm.options>-XX:TieredStopAtLevel=4</test.jvm.options>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.greenmetadata</groupId>
      <artifactId>green-metadata-mpv</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.greenmetadata</groupId>
      <artifactId>green-metadata-toolkit</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.bytedeco</groupId>
      <artifactId>javacv</artifactId>
      <version>${javacpp.version}</version>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <version>${slf4j.version}</version>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.greenmetadata</groupId>
      <artifactId>green-metadata-service</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.greenmetadata</groupId>
      <artifactId>green-metadata-test-support</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
