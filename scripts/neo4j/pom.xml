<!-- Neo4j Community is GPL-3.0. It is fetched into an ignored folder for tests, and never shipped. -->
<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>artefact-graph</groupId>
  <artifactId>test-server</artifactId>
  <version>1</version>
  <packaging>pom</packaging>
  <properties>
    <neo4j.version>5.26.30</neo4j.version>
  </properties>
  <dependencies>
    <dependency>
      <groupId>org.neo4j</groupId>
      <artifactId>neo4j</artifactId>
      <version>${neo4j.version}</version>
    </dependency>
  </dependencies>
</project>
