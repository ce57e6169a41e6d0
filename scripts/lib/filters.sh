# shellcheck shell=bash disable=SC2154
# OpenDKIM, OpenDMARC and their DNS for scripts/mail-servers, which sets the
# variables used here. The filters run with the settings in deploy/.

configure_filters() {
    # A resolver asks only at port 53, so each DNS server has an address of its own.
    dns_address=127.53.$((base / 256)).$((base % 256))
    echo "nameserver $dns_address" >"$dir/resolv.conf"
    openssl genrsa -out "$dir/scratch/sender.key" 2048 2>/dev/null
    chmod 644 "$dir/scratch/sender.key"
    dns_records >"$dir/dns.conf"

    {
        with_own_ports "$project/deploy/opendkim/opendkim.conf"
        printf '%s\n' "Mode v" "Nameservers $dns_address"
    } >"$dir/opendkim.conf"
    with_own_ports "$project/deploy/opendmarc/opendmarc.conf" >"$dir/opendmarc.conf"
    install -m 644 "$project/deploy/postfix/header_checks" "$dir/postfix/header_checks"
    {
        with_own_ports "$project/deploy/postfix/milters.cf"
        # The filters check no mail from loopback, so a test says where its mail is from.
        echo "smtpd_authorized_xclient_hosts = 127.0.0.1"
    } >>"$dir/postfix/main.cf"
}

with_own_ports() {
    sed -e "s/8891/$opendkim_port/" -e "s/8893/$opendmarc_port/" "$1"
}

# With no upstream server, any other name is unknown.
dns_records() {
    local key domain
    key=$(openssl rsa -in "$dir/scratch/sender.key" -pubout -outform DER 2>/dev/null | base64 -w 0)
    cat <<END
listen-address=$dns_address
bind-interfaces
no-resolv
no-hosts
local=/#/
txt-record=_dmarc.example.net,"v=DMARC1; p=reject"
txt-record=_dmarc.example.com,"v=DMARC1; p=none"
END
    for domain in example.{org,net,com}; do
        echo "txt-record=$domain,\"v=spf1 ip4:192.0.2.1 ~all\""
        echo "txt-record=test._domainkey.$domain,\"v=DKIM1; p=${key:0:200}\",\"${key:200}\""
    done
}

start_filters() {
    start_server dns "53 $dns_address" dnsmasq --no-daemon --conf-file="$dir/dns.conf" &&
        start_server opendkim "$opendkim_port" opendkim -f -x "$dir/opendkim.conf" &&
        # OpenDMARC asks only the servers in /etc/resolv.conf, so it alone sees another file there.
        start_server opendmarc "$opendmarc_port" unshare --mount sh -c \
            "mount --bind $dir/resolv.conf /etc/resolv.conf && exec opendmarc -f -c $dir/opendmarc.conf"
}
