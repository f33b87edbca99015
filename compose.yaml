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
    DATABASE_URL: postgres://chunkscope:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}@postgres/chunkscope
    CHUNKSCOPE_URL: ${CHUNKSCOPE_URL:-http://127.0.0.1:3000}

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
