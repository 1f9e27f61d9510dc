FROM node:24-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
RUN npm ci --include=dev --ignore-scripts --no-audit --no-fund
COPY tsconfig.json nest-cli.json ./
COPY apps apps
COPY libs libs
COPY scripts scripts
COPY docs/openapi.json docs/openapi.json
RUN npm run build
# The optional packages are the binaries of embedded PostgreSQL, which an image has no use for.
RUN npm prune --omit=dev --omit=optional --ignore-scripts --no-audit --no-fund

FROM node:24-bookworm-slim
WORKDIR /app
ENV NODE_ENV=production
# Node 24 would let its young objects take 100 MB more on a large machine.
ENV NODE_OPTIONS=--max-semi-space-size=16
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY package.json LICENSE keycloak-realm.json ./
COPY messages messages
COPY vault vault
USER node
EXPOSE 5000
ENTRYPOINT ["node", "dist/apps/monolith/src/main.js"]
CMD ["serve"]
