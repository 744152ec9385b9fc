# SearXNG, Redis, PostgreSQL and a worker for a team. See docs/search-as-a-team.md.
services:
  searxng:
    image: docker.io/searxng/searxng:latest
    environment:
      SEARXNG_SECRET: ${SEARXNG_SECRET:?Set SEARXNG_SECRET}
    volumes:
      - ./searxng.yml:/etc/searxng/settings.yml:ro
    ports:
      - ${BIND:-127.0.0.1}:8080:8080
    restart: unless-stopped

  redis:
    image: docker.io/library/redis:7
    command: ["redis-server", "--save", "", "--requirepass", "${REDIS_PASSWORD:?Set REDIS_PASSWORD}"]
    ports:
      - ${BIND:-127.0.0.1}:6379:6379
    restart: unless-stopped

  postgres:
    image: docker.io/library/postgres:17
    environment:
      POSTGRES_DB: corkboard
      POSTGRES_USER: corkboard
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
    volumes:
      - log:/var/lib/postgresql/data
    ports:
      - ${BIND:-127.0.0.1}:5432:5432
    restart: unless-stopped

  worker:
    build:
      context: ../..
      dockerfile: examples/team/Dockerfile
    environment:
      CORKBOARD_QUEUE_REDIS_URL: redis://:${REDIS_PASSWORD:?Set REDIS_PASSWORD}@redis:6379
    init: true
    shm_size: 1gb
    depends_on:
      - redis
    restart: unless-stopped

volumes:
  log:
