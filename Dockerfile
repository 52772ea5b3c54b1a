# Any Debian-based image with Python 3.11 or later and its venv module.
ARG BASE_IMAGE=python:3.12-slim

FROM ${BASE_IMAGE} AS build
RUN apt-get update && apt-get install -y --no-install-recommends g++ && rm -rf /var/lib/apt/lists/*
# Python's own images come with its headers; Debian's Python keeps them in a package.
RUN python3 -c "import os, sys, sysconfig; sys.exit(not os.path.exists(sysconfig.get_path('include') + '/Python.h'))" \
    || (apt-get update && apt-get install -y --no-install-recommends python3-dev)
WORKDIR /source
COPY pyproject.toml CMakeLists.txt README.md LICENSE ./
COPY native native
COPY app app
RUN python3 -m venv /opt/lastbit && /opt/lastbit/bin/pip install --no-cache-dir .

FROM ${BASE_IMAGE}
COPY --from=build /opt/lastbit /opt/lastbit
# LASTBIT_API_KEYS stays unset, since an empty value is refused. Without keys the service starts, and warns.
ENV PATH=/opt/lastbit/bin:$PATH LASTBIT_HOST=0.0.0.0 LASTBIT_PORT=8000
COPY docker/healthcheck.py /opt/lastbit/healthcheck.py
USER 10001:10001
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=5s --start-period=15s CMD ["python", "/opt/lastbit/healthcheck.py"]
ENTRYPOINT ["lastbit"]
CMD ["serve"]
