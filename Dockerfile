FROM node:22-bookworm-slim AS build
WORKDIR /app
COPY . .
RUN npm ci && npm run prepack && npm pack --ignore-scripts --pack-destination /tmp

FROM node:22-bookworm-slim
RUN --mount=from=build,source=/tmp,target=/built \
    npm install --global /built/chunkscope-*.tgz && npm cache clean --force && install -d -o node /data
USER node
ENV CHUNKSCOPE_HOST=0.0.0.0 CHUNKSCOPE_DATA_DIR=/data
VOLUME /data
EXPOSE 3000
# Alive, not healthy: restarting the container cures neither a full disk nor a lost database.
HEALTHCHECK CMD ["node", "-e", "fetch('http://127.0.0.1:3000/api/v1/live').then((answer) => process.exit(answer.ok ? 0 : 1))"]
ENTRYPOINT ["chunkscope"]
CMD ["serve"]
