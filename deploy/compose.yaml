# One hub on SQLite, behind TLS. docs/operations.md has the commands.
name: tocsin

services:
  hub:
    build:
      context: ..
      dockerfile: deploy/Containerfile
    init: true
    restart: unless-stopped
    stop_grace_period: 45s
    env_file:
      - path: environment
        required: false
    environment:
      FORWARDED_ALLOW_IPS: "*"  # Its port is not published, so only the proxy can call it.
    volumes:
      - home:/var/lib/tocsin
      - backups:/var/backups/tocsin

  proxy:
    image: caddy:2
    restart: unless-stopped
    ports: ["80:80", "443:443"]
    environment:
      TOCSIN_DOMAIN: ${TOCSIN_DOMAIN:?Set it to the hub's public name}
      TOCSIN_UPSTREAMS: hub:8000
    volumes:
      - ./Caddyfile:/etc/caddy/Caddyfile:ro
      - certificates:/data

volumes:
  home:
  backups:
  certificates:
