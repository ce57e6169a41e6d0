# Untried: this image has not been built or run.
#
#   docker build -f deploy/Dockerfile -t seqmail .
#   docker run -d --restart unless-stopped --stop-timeout 60 --read-only --cap-drop ALL \
#       -v /etc/seqmail:/etc/seqmail:ro -v seqmail:/var/lib/seqmail seqmail
#
# User 10001 must be able to read the configuration.

FROM rust:1.95-bookworm AS build
WORKDIR /source
COPY . .
RUN cargo build --release --locked

FROM debian:bookworm-slim
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --user-group --home-dir /var/lib/seqmail seqmail \
    && install -d -o seqmail -g seqmail -m 700 /var/lib/seqmail
COPY --from=build /source/target/release/seqmail /usr/bin/seqmail
USER 10001
VOLUME /var/lib/seqmail
ENTRYPOINT ["seqmail", "--data-dir", "/var/lib/seqmail"]
CMD ["serve"]
