//! Who is asking, as far as the limits are concerned.

use std::net::{IpAddr, Ipv6Addr, SocketAddr};

use axum::http::HeaderMap;
use ipnetwork::IpNetwork;

/// One household or machine is given a whole /64, so its other bits tell no clients apart.
const IPV6_NETWORK_MASK: u128 = !0 << 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Client(IpAddr);

impl Client {
    /// The peer or, if that is a trusted proxy, the nearest other address in `X-Forwarded-For`.
    /// Each proxy adds its own peer at the end, so whatever a client wrote there is never reached.
    pub fn of(peer: IpAddr, headers: &HeaderMap, proxies: &[IpNetwork]) -> Self {
        let lines = headers.get_all("x-forwarded-for").iter().rev();
        let mut hops = lines.flat_map(|line| line.as_bytes().rsplit(|&byte| byte == b','));
        let mut address = peer.to_canonical();
        while proxies.iter().any(|proxy| proxy.contains(address))
            && let Some(hop) = hops.next().and_then(parse)
        {
            address = hop.to_canonical();
        }
        Self(match address {
            IpAddr::V6(long) => Ipv6Addr::from_bits(long.to_bits() & IPV6_NETWORK_MASK).into(),
            short => short,
        })
    }
}

/// Some proxies add the port.
fn parse(hop: &[u8]) -> Option<IpAddr> {
    let hop = str::from_utf8(hop).ok()?.trim();
    hop.parse().ok().or_else(|| hop.parse::<SocketAddr>().ok().map(|socket| socket.ip()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_trusted_proxy_can_name_another_client() {
        let proxies = ["127.0.0.1", "10.0.0.0/8"].map(|proxy| proxy.parse().unwrap());
        let cases: [(&str, &[&str], &str); 7] = [
            ("192.0.2.1", &["198.51.100.7"], "192.0.2.1"),
            ("127.0.0.1", &[], "127.0.0.1"),
            ("127.0.0.1", &["unknown"], "127.0.0.1"),
            ("::ffff:127.0.0.1", &["192.0.2.1:4711"], "192.0.2.1"),
            ("127.0.0.1", &["198.51.100.7, 192.0.2.1, 10.1.2.3"], "192.0.2.1"),
            ("127.0.0.1", &["198.51.100.7", "192.0.2.1"], "192.0.2.1"),
            ("2001:db8:0:1:2:3:4:5", &[], "2001:db8:0:1::"),
        ];
        for (peer, lines, expected) in cases {
            let mut headers = HeaderMap::new();
            for line in lines {
                headers.append("x-forwarded-for", line.parse().unwrap());
            }
            let client = Client::of(peer.parse().unwrap(), &headers, &proxies);
            assert_eq!(client, Client(expected.parse().unwrap()), "{peer} {lines:?}");
        }
    }
}
