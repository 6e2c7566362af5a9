# Build from the repository's root: docker build -f deploy/Dockerfile -t pickroute .
FROM python:3.11-slim AS base
# Kernels are kept for each kind of processor. "generic" makes those in the image serve on any.
ENV PATH=/opt/pickroute/venv/bin:$PATH \
    NUMBA_CACHE_DIR=/opt/pickroute/kernels \
    NUMBA_CPU_NAME=generic \
    PICKROUTE_METRICS_HOST=0.0.0.0 \
    PICKROUTE_METRICS_PORT=9468

FROM base AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/pickroute/venv \
    && /opt/pickroute/venv/bin/pip install --no-cache-dir --constraint constraints.txt . \
    && /opt/pickroute/venv/bin/pickroute compile

FROM base
RUN useradd --uid 10001 --user-group --no-log-init pickroute
COPY --from=build /opt/pickroute/venv /opt/pickroute/venv
# Numba reads kernels only from a folder that it can write to.
COPY --from=build --chown=10001:10001 /opt/pickroute/kernels /opt/pickroute/kernels
USER 10001:10001
EXPOSE 8080 9468 9469
HEALTHCHECK --interval=10s --timeout=5s --start-period=30s \
    CMD ["python", "-c", "import os, urllib.request as r; r.build_opener(r.ProxyHandler({})).open('http://127.0.0.1:' + os.environ['PICKROUTE_METRICS_PORT'] + '/readyz')"]
ENTRYPOINT ["pickroute"]
CMD ["worker"]
