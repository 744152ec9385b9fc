# A worker, built from a checkout of corkboard.
FROM docker.io/library/node:24-bookworm
RUN apt-get update && apt-get install -y --no-install-recommends chromium && rm -rf /var/lib/apt/lists/*
WORKDIR /opt/corkboard
COPY package.json package-lock.json tsconfig*.json ./
COPY scripts scripts
COPY src src
COPY templates templates
# This also builds it, and brings the two optional packages that a worker needs.
RUN npm ci
USER node
ENTRYPOINT ["node", "dist/cli.js", "worker"]
