# A company's installation on one machine. docs/admin/growing.md says what it needs.
name: siteqa

x-siteqa: &siteqa
  build: { context: .., dockerfile: deploy/Dockerfile }
  restart: unless-stopped
  environment:
    SITEQA_URL: https://${SITEQA_DOMAIN:?the name that people will type}
    DATABASE_URL: postgres://siteqa:${POSTGRES_PASSWORD:?letters and digits}@postgres/siteqa
    REDIS_URL: redis://redis:6379/0
    SITEQA_BACKUP_FOLDER: /backups
  volumes:
    - home:/data # keys and files, which every process shares
    - ${SITEQA_BACKUPS:-backups}:/backups # better a folder on another disk
  depends_on:
    postgres: { condition: service_healthy }
    redis: { condition: service_started }

services:
  web:
    <<: *siteqa
    # No port is published, so only the proxy can reach it.
    command: [serve, --host, 0.0.0.0, --proxy, "*"]
    deploy: { replicas: 2 }
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz')"]
      start_period: 10m # a backup and a migration may come first
      interval: 10s
  verdicts: &after-web
    <<: *siteqa
    command: [worker, --concurrency, "2"]
    depends_on:
      web: { condition: service_healthy }
  bulk:
    <<: *after-web
    command: [worker, --queue, bulk, --concurrency, "2"]
  beat:
    <<: *after-web
    command: [beat]
  proxy:
    image: nginx:stable
    restart: unless-stopped
    ports: ["80:80", "443:443"]
    volumes:
      - ./nginx.conf:/etc/nginx/conf.d/default.conf:ro
      - ./tls:/etc/nginx/tls:ro
    depends_on:
      web: { condition: service_healthy, restart: true }
  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: siteqa
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
    volumes: [database:/var/lib/postgresql/data]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, siteqa]
      interval: 5s
  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --save, ""] # messages are only hints, so nothing is kept

volumes:
  home:
  backups:
  database:
