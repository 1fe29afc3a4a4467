<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.greenmetadata</groupId>
    <artifactId>green-metadata-parent</artifactId>
    <version>1.2.0</version>
  </parent>
  <artifactId>media3-classes</artifactId>
  <description>The classes of Media3's and Robolectric's aar files, which Maven cannot put on a class path. Not published.</description>

  <properties>
    <media3.version>1.8.0</media3.version>
    <maven.javadoc.skip>true</maven.javadoc.skip>
    <maven.source.skip>true</maven.source.skip>
  </properties>

  <!-- Central is named first, so that Google's repository is asked only for what Central lacks. -->
  <repositories>
    <repository>
      <id>central</id>
      <url>https://repo.maven.apache.org/maven2</url>
    </repository>
    <repository>
      <id>google</id>
      <url>https://maven.google.com</url>
    </repository>
  </repositories>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <id>class-path</id>
            <phase>none</phase>
          </execution>
          <execution>
            <phase>generate-resources</phase>
            <goals>
              <goal>copy</goal>
            </goals>
            <configuration>
              <outputDirectory>${project.build.directory}/aar</outputDirectory>
              <artifactItems>
                <artifactItem>
                  <groupId>androidx.media3</groupId>
                  <artifactId>media3-common</artifactId>
                  <version>${media3.version}</version>
                  <type>aar</type>
                </artifactItem>
                <artifactItem>
                  <groupId>androidx.media3</groupId>
                  <artifactId>media3-container</artifactId>
                  <version>${media3.version}</version>
                  <type>aar</type>
                </artifactItem>
                <artifactItem>
                  <groupId>androidx.media3</groupId>
                  <artifactId>media3-datasource</artifactId>
                  <version>${media3.version}</version>
                  <type>aar</type>
                </artifactItem>
                <artifactItem>
                  <groupId>androidx.media3</groupId>
                  <artifactId>media3-database</artifactId>
                  <version>${media3.version}</version>
                  <type>aar</type>
                </artifactItem>
                <artifactItem>
                  <groupId>androidx.media3</groupId>
                  <artifactId>media3-decoder</artifactId>
                  <version>${media3.version}</version>
                  <type>aar</type>
                </artifactItem>
                <artifactItem>
                  <groupId>androidx.media3</groupId>
                  <artifactId>media3-extractor</artifactId>
                  <version>${media3.version}</version>
                  <type>aar</type>
                </artifactItem>
                <artifactItem>
                  <groupId>androidx.media3</groupId>
                  <artifactId>media3-exoplayer</artifactId>
                  <version>${media3.version}</version>
                  <type>aar</type>
                </artifactItem>
                <artifactItem>
                  <groupId>androidx.media3</groupId>
                  <artifactId>media3-exoplayer-hls</artifactId>
                  <version>${media3.version}</version>
                  <type>aar</type>
                </artifactItem>
                <artifactItem>
                  <groupId>androidx.media3</groupId>
                  <artifactId>media3-exoplayer-dash</artifactId>
                  <version>${media3.version}</version>
                  <type>aar</type>
                </artifactItem>
                <artifactItem>
                  <groupId>androidx.exifinterface</groupId>
                  <artifactId>exifinterface</artifactId>
                  <version>1.3.6</version>
                  <type>aar</type>
                </artifactItem>
                <artifactItem>
                  <groupId>androidx.annotation</groupId>
                  <artifactId>annotation-experimental</artifactId>
                  <version>1.3.1</version>
                  <type>aar</type>
                </artifactItem>
                <artifactItem>
                  <groupId>androidx.test</groupId>
                  <artifactId>monitor</artifactId>
                  <version>1.8.0</version>
                  <type>aar</type>
                </artifactItem>
                <artifactItem>
                  <groupId>androidx.test.espresso</groupId>
                  <artifactId>espresso-idling-resource</artifactId>
                  <version>3.7.0</version>
                  <type>aar</type>
                </artifactItem>
              </artifactItems>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <version>3.2.0</version>
        <executions>
          <execution>
            <phase>process-resources</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <macrodef name="classes">
                  <attribute name="of"/>
                  <sequential>
                    <unzip dest="${project.build.directory}/jars/@{of}">
                      <fileset dir="${project.build.directory}/aar" includes="@{of}-?.*.aar"/>
                      <patternset includes="classes.jar"/>
                    </unzip>
                  </sequential>
                </macrodef>
                <classes of="media3-common"/>
                <classes of="media3-container"/>
                <classes of="media3-datasource"/>
                <classes of="media3-database"/>
                <classes of="media3-decoder"/>
                <classes of="media3-extractor"/>
                <classes of="media3-exoplayer"/>
                <classes of="media3-exoplayer-hls"/>
                <classes of="media3-exoplayer-dash"/>
                <classes of="exifinterface"/>
                <classes of="annotation-experimental"/>
                <classes of="monitor"/>
                <classes of="espresso-idling-resource"/>
                <unzip dest="${project.build.outputDirectory}" overwrite="false">
                  <fileset dir="${project.build.directory}/jars"/>
                  <patternset includes="**/*.class"/>
                </unzip>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
