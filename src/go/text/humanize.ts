import { firstUpper, toLower } from "./letter-case.ts";

/** The words that Hugo writes in capitals. */
const acronyms = new Set(
  `ack acl adsl aes ansi api arp atm bgp bss ccitt chap cidr cir cli cmos cpe cpu crc crt csma dce dec des
  dhcp dmi dns dram dsl dslam dte eha eia eigrp eof ess fcc fcs fddi ftp gbic gepof hdlc html http https
  iana icmp id idf ids ieee ietf imap ip ips isdn isp json jwt lacp lan lapb lapf llc mac mc mdf mib mpls
  mtu nac nat nbma nic nrz nrzi nvram ok osi ospf oui pap pat pc pcm pdu pim pop3 pots ppp pptp ptt pvst
  ram rarp rcp rfc rip rll rom rstp rtp sdlc sfd sfp slarp slip smtp sna snap snmp sof sql sram ssh ssid
  stp syn tdm tftp tia tofu udp uri url usb utf8 utp uuid vc vlan vlsm vpn w3c wan wep wpa www`.split(/\s+/),
);

function ordinal(digits: string): string {
  const suffix = /1\d$/.test(digits) ? undefined : ["th", "st", "nd", "rd"][Number(digits.at(-1))];
  return digits + (suffix ?? "th");
}

/** Splits at separators, where a capital follows something else, and after an acronym that a capital follows. */
function wordsOf(text: string): string[] {
  const words: string[] = [];
  for (const run of text.split(/[\s_:/-]+|(?<!\p{Lu})(?=\p{Lu})/u)) {
    let word = "";
    for (const char of run.replace(/[^\p{L}\p{Nd}\p{P}`]/gu, "")) {
      if (word.length <= 5 && /\p{Lu}/u.test(char) && acronyms.has(word.toLowerCase())) {
        words.push(word);
        word = "";
      }
      word += char;
    }
    if (word) words.push(word);
  }
  return words;
}

/** "my-first-post" and "myFirstPost" become "My first post", and 2 becomes "2nd". */
export function humanize(text: string): string {
  if (/^[+-]?\d+$/.test(text)) return ordinal(text);
  const words = wordsOf(text).map(toLower);
  return firstUpper(words.map((word) => (acronyms.has(word) ? word.toUpperCase() : word)).join(" "));
}
