/**
 * Intl knows few of the time zone database's abbreviations, so they are told from a zone's name and its standard
 * offset in hours. The first pattern that matches wins. Each entry is `standard` or `standard summer`.
 */
const abbreviations: readonly (readonly [RegExp, Readonly<Record<number, string>>])[] = [
  [/London|Guernsey|Jersey|Isle_of_Man/, { 0: "GMT BST" }],
  [/Dublin/, { 0: "GMT IST" }],
  [/Lisbon|Canary|Madeira|Faeroe|Faroe|^WET/, { 0: "WET WEST" }],
  [/Moscow|Simferopol|Kirov|Volgograd/, { 3: "MSK MSD" }],
  [/Casablanca|El_Aaiun|Troll|Azores|Scoresbysund|Lord_Howe/, {}],
  [/^Europe|^Arctic|Ceuta|Algiers|Tunis|Tripoli|Cairo|^[CE]ET/, { 1: "CET CEST", 2: "EET EEST" }],
  [/Beirut|Nicosia|Famagusta|Gaza|Hebron|Amman|Damascus/, { 2: "EET EEST" }],
  [/Johannesburg|Maseru|Mbabane/, { 2: "SAST" }],
  [/^Africa|Antananarivo|Comoro|Mayotte/, { 0: "GMT", 1: "WAT", 2: "CAT", 3: "EAT" }],
  [/Reykjavik|St_Helena|Danmarkshavn/, { 0: "GMT" }],
  [/Jerusalem/, { 2: "IST IDT" }],
  [/Calcutta|Kolkata/, { 5.5: "IST" }],
  [/Karachi/, { 5: "PKT PKST" }],
  [/Shanghai|Taipei|Macau/, { 8: "CST CDT" }],
  [/Hong_Kong/, { 8: "HKT HKST" }],
  [/Manila/, { 8: "PST PDT" }],
  [/Jakarta|Pontianak|Makassar|Jayapura/, { 7: "WIB", 8: "WITA", 9: "WIT" }],
  [/Tokyo/, { 9: "JST JDT" }],
  [/Seoul|Pyongyang/, { 8.5: "KST", 9: "KST KDT" }],
  [/^Australia|Macquarie/, { 8: "AWST AWDT", 9.5: "ACST ACDT", 10: "AEST AEDT" }],
  [/Auckland|McMurdo/, { 12: "NZST NZDT" }],
  [/Guam|Saipan/, { 10: "ChST" }],
  [/Honolulu|Adak/, { [-10]: "HST HDT" }],
  [/Pago_Pago|Midway/, { [-11]: "SST" }],
  [/Havana/, { [-5]: "CST CDT" }],
  [/Bogota|Lima|Guayaquil|Rio_Branco|Eirunepe|Caracas|La_Paz|Guyana|Santiago|Punta_Arenas|Coyhaique/, {}],
  [/Asuncion|Manaus|Boa_Vista|Porto_Velho|Cuiaba|Campo_Grande|Argentina/, {}],
  [
    /^America|Bermuda|^[ECMP]ST/,
    {
      [-3.5]: "NST NDT",
      [-4]: "AST ADT",
      [-5]: "EST EDT",
      [-6]: "CST CDT",
      [-7]: "MST MDT",
      [-8]: "PST PDT",
      [-9]: "AKST AKDT",
    },
  ],
  // Intl gives this name to GMT too.
  [/^UTC$/, { 0: "GMT" }],
];

/** Undefined where the database has no letters, and writes the offset instead. */
export function abbreviate(zone: string, offset: number, summer: boolean): string | undefined {
  const byOffset = abbreviations.find(([pattern]) => pattern.test(zone))?.[1];
  return byOffset?.[offset / 3600 - Number(summer)]?.split(" ")[Number(summer)];
}
