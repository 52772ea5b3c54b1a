# Three replicas behind nginx. docs/replicas.md explains the numbers.
name: lastbit

x-confined: &confined
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped
  logging:
    driver: local  # It rotates; the default does not.

x-replica: &replica
  <<: *confined
  image: lastbit
  pull_policy: never  # `docker/image build` makes it.
  init: true
  user: "10001:10001"
  environment:
    # The memory limit depends on these two.
    LASTBIT_PROCESSES: "3"
    LASTBIT_MAX_PROCESS_BYTES: "2147483648"
    # nginx.conf and the grace periods depend on these two.
    LASTBIT_DEADLINE_SECONDS: "45"
    LASTBIT_MAX_BODY_BYTES: "67108864"
    # Taken from the shell, if set there. Without keys a replica warns; with an empty value it refuses to start.
    LASTBIT_API_KEYS:
    LASTBIT_CORS_ORIGINS:
  tmpfs: ["/tmp:size=64m,mode=1777"]
  cpus: 2
  # 3 processes of 2 GiB, and 1 GiB for the accepting process, the bodies that it holds, and /tmp.
  mem_limit: 7g
  memswap_limit: 7g
  # The service gives requests in flight three deadlines.
  stop_grace_period: 140s

services:
  # Fixed addresses: nginx would look a name up only once, and would not start while a replica was down.
  replica-1:
    <<: *replica
    networks: {default: {ipv4_address: 172.29.53.11}}
  replica-2:
    <<: *replica
    networks: {default: {ipv4_address: 172.29.53.12}}
  replica-3:
    <<: *replica
    networks: {default: {ipv4_address: 172.29.53.13}}

  nginx:
    <<: *confined
    image: nginx:stable-alpine
    user: "101:101"
    entrypoint: [nginx, -e, stderr, -g, "daemon off;"]
    ports: ["${LISTEN:-127.0.0.1:8000}:8080"]
    volumes:
      - ./nginx.conf:/etc/nginx/nginx.conf:ro
      # On disk: the bodies and replies in flight would not fit in memory.
      - /tmp
    mem_limit: 1g
    depends_on:
      replica-1: {condition: service_healthy}
      replica-2: {condition: service_healthy}
      replica-3: {condition: service_healthy}
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:8080/health"]
      interval: 15s
      timeout: 10s
    # SIGTERM would drop the requests in flight, each of which may try three replicas.
    stop_signal: SIGQUIT
    stop_grace_period: 310s

networks:
  default:
    ipam:
      config:
        # Other containers get addresses from the upper half, so none takes that of a stopped replica.
        - {subnet: 172.29.53.0/24, ip_range: 172.29.53.128/25}
