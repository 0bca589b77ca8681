<!-- Neo4j Community is GPL-3.0. It is fetched into an ignored folder for tests, and never shipped. -->
<project>
  <modelVersion>4.0.0</modelVersion>
  <groupId>artefact-graph</groupId>
  <artifactId>test-server</artifactId>
  <version>1</version>
  <packaging>pom</packaging>
  <dependencies>
    <dependency>
      <groupId>org.neo4j</groupId>
      <artifactId>neo4j</artifactId>
      <version>5.26.30</version>
    </dependency>
  </dependencies>
</project>
