# Build from the top of the checkout: docker build -f deploy/Dockerfile -t bibscan .
FROM debian:bookworm-slim

COPY . /opt/bibscan
RUN /opt/bibscan/deploy/install.sh \
    && rm -rf /var/lib/apt/lists/* /root/.cache /opt/bibscan/build \
    && useradd --uid 1000 --create-home bibscan

ENV PATH=/opt/bibscan/.venv/bin:$PATH \
    LUIGI_CONFIG_PATH=/opt/bibscan/deploy/luigi.cfg
USER bibscan
WORKDIR /srv/bibscan
CMD ["bibscan", "run"]
