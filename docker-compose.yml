# DozerDB: Neo4j Community with several databases. Set NEO4J_PASSWORD first, or put it in a file .env beside this one.
services:
  dozerdb:
    image: graphstack/dozerdb:5.26.27.0
    restart: unless-stopped
    environment:
      NEO4J_AUTH: "neo4j/${NEO4J_PASSWORD:?set NEO4J_PASSWORD to 8 characters or more, without a slash}"
      # One write of 50,000 nodes and 100,000 relationships needs about 512 MB.
      NEO4J_server_memory_heap_max__size: "${NEO4J_HEAP:-2G}"
      # Otherwise each database takes 258 MB of disk while it is still empty.
      NEO4J_db_tx__log_preallocate: "false"
      NEO4J_dbms_usage__report_enabled: "false"
    ports:
      - "127.0.0.1:7687:7687" # Bolt
      - "127.0.0.1:7474:7474" # Neo4j Browser
    volumes:
      - data:/data
    healthcheck:
      test: ["CMD-SHELL", 'cypher-shell -u neo4j -p "$${NEO4J_AUTH#neo4j/}" ''RETURN 1''']
      interval: 15s
      timeout: 15s
      retries: 8
      start_period: 30s

volumes:
  data:
