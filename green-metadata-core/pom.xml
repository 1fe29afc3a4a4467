<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.greenmetadata</groupId>
    <artifactId>green-metadata-parent</artifactId>
    <version>1.0.0</version>
  </parent>

  <artifactId>green-metadata-core</artifactId>
  <description>The model, the payload codec, the generator and the player side. No dependencies.</description>

  <build>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>animal-sniffer-maven-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
