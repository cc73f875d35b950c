# ctsp2tsp with every solver, OSRM and every extra, from Debian and PyPI alone. See docs/solvers.md.
# Building this image accepts the licences of LKH and Concorde, which allow research use only.
# The secrets are optional. They carry a site's package settings and stay out of the image.
ARG BASE=debian:bookworm-slim

FROM ${BASE} AS python
RUN --mount=type=secret,id=apt-conf,target=/etc/apt/apt.conf.d/99site \
    apt-get update \
    && apt-get install --yes --no-install-recommends python3 \
    && apt-get clean \
    && rm -rf /var/lib/apt/lists/*
# numba keys its cache by CPU model, so compile for a generic one.
ENV PATH=/opt/ctsp2tsp/bin:/usr/sbin:/usr/bin:/sbin:/bin \
    LANG=C.UTF-8 \
    CTSP2TSP_DATA_DIR=/opt/ctsp2tsp/data \
    MPLCONFIGDIR=/var/cache/ctsp2tsp/matplotlib \
    NUMBA_CACHE_DIR=/var/cache/ctsp2tsp/numba \
    NUMBA_CPU_NAME=generic

FROM python AS build
RUN --mount=type=secret,id=apt-conf,target=/etc/apt/apt.conf.d/99site \
    apt-get update \
    && apt-get install --yes --no-install-recommends ca-certificates g++ make python3-venv
COPY . /src
RUN --mount=type=secret,id=pip-conf,target=/etc/pip.conf \
    --mount=type=secret,id=pip-cert \
    python3 -m venv /opt/ctsp2tsp \
    && pip install --no-cache-dir '/src[all]' \
    && ctsp2tsp solvers install concorde --accept-license \
    && ctsp2tsp solvers install osrm
# numba reads a cache only from a folder that it can write, whoever the user is.
RUN python /src/docker/warm_caches.py \
    && chmod -R a+rwX /var/cache/ctsp2tsp

FROM python
COPY --from=build /opt/ctsp2tsp /opt/ctsp2tsp
COPY --from=build /var/cache/ctsp2tsp /var/cache/ctsp2tsp
COPY docker/entrypoint /usr/local/bin/entrypoint
RUN useradd --uid 10001 --user-group --no-create-home --home-dir /tmp ctsp2tsp \
    && install --directory --owner ctsp2tsp --group ctsp2tsp --mode 1777 /data \
    && chmod a+rwx /var/cache/ctsp2tsp
ENV HOME=/tmp
WORKDIR /data
# It starts as root, only to become the owner of /data.
ENTRYPOINT ["/usr/local/bin/entrypoint"]
CMD ["--help"]
