FROM node:24-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
RUN npm ci --include=dev --ignore-scripts --no-audit --no-fund
COPY tsconfig.json nest-cli.json ./
COPY apps apps
COPY libs libs
COPY scripts scripts
COPY docs/openapi.json docs/openapi.json
COPY LICENSE keycloak-realm.json ./
COPY messages messages
COPY vault vault
RUN npm run build
# COPY keeps the host's modes, and a checkout may be readable only by its owner.
RUN chmod -R a+rX,go-w dist messages vault package.json LICENSE keycloak-realm.json
# The optional packages are the binaries of embedded PostgreSQL, which an image has no use for.
RUN npm prune --omit=dev --omit=optional --ignore-scripts --no-audit --no-fund

FROM node:24-bookworm-slim
WORKDIR /app
ENV NODE_ENV=production
# Node 24 would let its young objects take 100 MB more on a large machine.
ENV NODE_OPTIONS=--max-semi-space-size=16
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY --from=build /app/messages messages
COPY --from=build /app/vault vault
COPY --from=build /app/package.json /app/LICENSE /app/keycloak-realm.json ./
# The base image's user `node`, by number: Kubernetes' runAsNonRoot cannot check a name.
USER 1000:1000
EXPOSE 5000
ENTRYPOINT ["node", "dist/apps/monolith/src/main.js"]
CMD ["serve"]
