# PostgreSQL, luigid, two workers and the site, around a project made by `bibscan init`:
#
#   PROJECT=/srv/bibscan POSTGRES_PASSWORD=... docker compose -f deploy/compose.yaml up --build
#
# The project's folder must be writable for user id 1000.
name: bibscan

x-bibscan: &bibscan
  build: {context: .., dockerfile: deploy/Dockerfile}
  init: true
  restart: unless-stopped

x-project: &project
  <<: *bibscan
  environment:
    BIBSCAN_DB: postgresql://bibscan@postgres/bibscan
    PGPASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
  volumes:
    - ${PROJECT:?set PROJECT to the project's folder}:/srv/bibscan
    - ${PROJECT}/scans:/srv/bibscan/scans:ro

services:
  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: bibscan
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, bibscan]
      interval: 5s

  # It has no authentication, so its port is not published.
  luigid:
    <<: *bibscan
    command: [luigid, --state-path, /tmp/luigi-state]
    healthcheck:
      test: [CMD, python3, -c, "import socket; socket.create_connection(('127.0.0.1', 8082))"]
      interval: 5s

  worker:
    <<: *project
    command:
      - sh
      - -c
      - while true; do bibscan run --scheduler-url http://luigid:8082 --workers 1 --settle 900; sleep 3600; done
    deploy: {replicas: 2}
    depends_on:
      postgres: {condition: service_healthy}
      luigid: {condition: service_healthy}

  site:
    <<: *project
    command: [bibscan, serve, --host, 0.0.0.0, --port, "8000"]
    ports:
      - 127.0.0.1:8000:8000
    depends_on:
      postgres: {condition: service_healthy}

volumes:
  database:
