# Needs a .env file with three secrets: see docs/deployment.md.
name: fmeca

x-fmeca: &fmeca
  build: .
  env_file: .env
  environment:
    DATABASE_URL: postgresql://fmeca:${POSTGRES_PASSWORD:?Set it in .env}@postgres:5432/fmeca
    REDIS_URL: redis://:${REDIS_PASSWORD:?Set it in .env}@redis:6379/0
    SECRET_KEY: ${SECRET_KEY:?Set it in .env}
    FMECA_LOG_FORMAT: ${FMECA_LOG_FORMAT:-json}
    FMECA_LOG_LEVEL: ${FMECA_LOG_LEVEL:-info}
    FMECA_ALIVE_FILE: /tmp/alive
  init: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped
  logging: &logging
    driver: local
  depends_on:
    migrate:
      condition: service_completed_successfully
    redis:
      condition: service_healthy

x-background: &background
  <<: *fmeca
  healthcheck:
    test: [CMD, sh, -c, 'find "$$FMECA_ALIVE_FILE" -mmin -1 | grep -q .']
    interval: 15s
    timeout: 5s
    start_period: 60s

services:
  postgres:
    image: postgres:16
    command: [
      postgres, -c, max_connections=200, -c, shared_buffers=256MB, -c, work_mem=16MB,
      -c, random_page_cost=1.1, -c, parallel_tuple_cost=0.01,
    ]
    environment:
      POSTGRES_USER: fmeca
      POSTGRES_DB: fmeca
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
    volumes:
      - database:/var/lib/postgresql/data
    shm_size: 256mb
    restart: unless-stopped
    logging: *logging
    healthcheck:
      # Over TCP: while the image sets itself up, a temporary server answers on the socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=fmeca]
      interval: 5s
      timeout: 5s
      start_period: 60s

  # No volume: a job is a database row first, and a lost message is sent again.
  redis:
    image: valkey/valkey:9
    command: [valkey-server, --save, "", --requirepass, "${REDIS_PASSWORD:?Set it in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?Set it in .env}
    restart: unless-stopped
    logging: *logging
    healthcheck:
      test: [CMD, sh, -c, valkey-cli ping | grep -q PONG]
      interval: 5s
      timeout: 5s

  migrate:
    <<: *fmeca
    command: [fmeca, migrate]
    restart: "no"
    depends_on:
      postgres:
        condition: service_healthy

  web:
    <<: *fmeca
    command: [fmeca, web, --host=0.0.0.0, --port=8000]
    ports:
      - ${FMECA_LISTEN:-127.0.0.1:8000}:8000
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - import http.client as h; c = h.HTTPConnection("127.0.0.1", 8000); c.request("GET", "/healthz"); assert c.getresponse().status == 200
      interval: 15s
      timeout: 10s
      start_period: 60s

  worker:
    <<: *background
    command: [fmeca, worker, default]

  report-worker:
    <<: *background
    command: [fmeca, worker, reports]
    # Against the usual 1024: when the processors are busy, long reports yield to the web server.
    cpu_shares: 64

  scheduler:
    <<: *background
    command: [fmeca, scheduler]

volumes:
  database:
