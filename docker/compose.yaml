# Start it:        docker compose -f docker/compose.yaml up --detach --build
# Read its token:  docker compose -f docker/compose.yaml exec axiscat cat /data/tokens
services:
  axiscat:
    image: axiscat
    build:
      context: ..
      dockerfile: docker/Dockerfile
    ports:
      # This machine only. Tokens cross a network in the clear unless TLS is set up.
      - "${AXISCAT_PUBLISH:-127.0.0.1:8080}:8080"
    volumes:
      - axiscat-data:/data
    # The daemon takes its memory budget and its threads from the container's limits.
    mem_limit: ${AXISCAT_MEM_LIMIT:-4g}
    restart: unless-stopped
    read_only: true
    tmpfs:
      - /tmp
    cap_drop:
      - ALL
    security_opt:
      - no-new-privileges:true
    logging:
      driver: local

volumes:
  axiscat-data:
    name: axiscat-data
