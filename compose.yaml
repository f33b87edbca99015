# POSTGRES_PASSWORD=… docker compose up --build
x-chunkscope: &chunkscope
  build: .
  init: true
  restart: unless-stopped
  # Requests and then analyses get 25 seconds each to finish.
  stop_grace_period: 60s
  depends_on:
    postgres: { condition: service_healthy }
  environment:
    DATABASE_URL: postgres://chunkscope@postgres/chunkscope
    # Not in the address, where a slash or a # would end it.
    PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
    CHUNKSCOPE_URL: ${CHUNKSCOPE_URL:-http://127.0.0.1:3000}
    # Each of these comes from your shell or .env, if it is set there. docs/running.md describes them.
    CHUNKSCOPE_ADMIN_TOKEN:
    CHUNKSCOPE_HOUSEKEEPING_SECONDS:
    CHUNKSCOPE_LOG_LEVEL:
    CHUNKSCOPE_MAX_ANALYSIS_MEMORY_MB:
    CHUNKSCOPE_MAX_ANALYSIS_SECONDS:
    CHUNKSCOPE_MAX_FILES:
    CHUNKSCOPE_MAX_MAPPINGS:
    CHUNKSCOPE_MAX_MAP_NESTING:
    CHUNKSCOPE_MAX_REQUESTS_PER_MINUTE:
    CHUNKSCOPE_MAX_UNPACKED_MB:
    CHUNKSCOPE_MAX_UPLOAD_MB:
    CHUNKSCOPE_METRICS_TOKEN:
    CHUNKSCOPE_OIDC_CLIENT_ID:
    CHUNKSCOPE_OIDC_CLIENT_SECRET:
    CHUNKSCOPE_OIDC_DOMAINS:
    CHUNKSCOPE_OIDC_ISSUER:
    CHUNKSCOPE_OIDC_NAME:
    CHUNKSCOPE_OIDC_OPEN_TEAM:
    CHUNKSCOPE_PASSWORDS:
    CHUNKSCOPE_PROXY_COUNT:
    CHUNKSCOPE_S3_ACCESS_KEY_ID:
    CHUNKSCOPE_S3_BUCKET:
    CHUNKSCOPE_S3_CREDENTIALS:
    CHUNKSCOPE_S3_ENDPOINT:
    CHUNKSCOPE_S3_REGION:
    CHUNKSCOPE_S3_SECRET_ACCESS_KEY:
    CHUNKSCOPE_THREADS:
    AWS_REGION:
    AWS_ACCESS_KEY_ID:
    AWS_SECRET_ACCESS_KEY:
    AWS_SESSION_TOKEN:

services:
  server:
    <<: *chunkscope
    ports: ["127.0.0.1:3000:3000"]
  worker:
    <<: *chunkscope
    command: worker
    healthcheck: { disable: true }
  postgres:
    image: postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: chunkscope
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
    volumes: ["postgres:/var/lib/postgresql"]
    healthcheck:
      test: pg_isready -h 127.0.0.1 -U chunkscope
      interval: 2s
      retries: 30

volumes:
  postgres:
