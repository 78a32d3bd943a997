// Written by scripts/chroma-styles.ts. The colours are those of Chroma (https://github.com/alecthomas/chroma),
// Copyright (C) 2017 Alec Thomas, under the MIT licence.

export const CLASSES: readonly (readonly [kind: string, name: string])[] = [
  ["x", "Other"],
  ["err", "Error"],
  ["cl", "CodeLine"],
  ["lnlinks", "LineLink"],
  ["lntd", "LineTableTD"],
  ["lntable", "LineTable"],
  ["hl", "LineHighlight"],
  ["lnt", "LineNumbersTable"],
  ["ln", "LineNumbers"],
  ["line", "Line"],
  ["k", "Keyword"],
  ["kc", "KeywordConstant"],
  ["kd", "KeywordDeclaration"],
  ["kn", "KeywordNamespace"],
  ["kp", "KeywordPseudo"],
  ["kr", "KeywordReserved"],
  ["kt", "KeywordType"],
  ["n", "Name"],
  ["na", "NameAttribute"],
  ["nc", "NameClass"],
  ["no", "NameConstant"],
  ["nd", "NameDecorator"],
  ["ni", "NameEntity"],
  ["ne", "NameException"],
  ["nl", "NameLabel"],
  ["nn", "NameNamespace"],
  ["nx", "NameOther"],
  ["py", "NameProperty"],
  ["nt", "NameTag"],
  ["nb", "NameBuiltin"],
  ["bp", "NameBuiltinPseudo"],
  ["nv", "NameVariable"],
  ["vc", "NameVariableClass"],
  ["vg", "NameVariableGlobal"],
  ["vi", "NameVariableInstance"],
  ["vm", "NameVariableMagic"],
  ["nf", "NameFunction"],
  ["fm", "NameFunctionMagic"],
  ["l", "Literal"],
  ["ld", "LiteralDate"],
  ["s", "LiteralString"],
  ["sa", "LiteralStringAffix"],
  ["sb", "LiteralStringBacktick"],
  ["sc", "LiteralStringChar"],
  ["dl", "LiteralStringDelimiter"],
  ["sd", "LiteralStringDoc"],
  ["s2", "LiteralStringDouble"],
  ["se", "LiteralStringEscape"],
  ["sh", "LiteralStringHeredoc"],
  ["si", "LiteralStringInterpol"],
  ["sx", "LiteralStringOther"],
  ["sr", "LiteralStringRegex"],
  ["s1", "LiteralStringSingle"],
  ["ss", "LiteralStringSymbol"],
  ["m", "LiteralNumber"],
  ["mb", "LiteralNumberBin"],
  ["mf", "LiteralNumberFloat"],
  ["mh", "LiteralNumberHex"],
  ["mi", "LiteralNumberInteger"],
  ["il", "LiteralNumberIntegerLong"],
  ["mo", "LiteralNumberOct"],
  ["o", "Operator"],
  ["ow", "OperatorWord"],
  ["or", "OperatorReserved"],
  ["p", "Punctuation"],
  ["c", "Comment"],
  ["ch", "CommentHashbang"],
  ["cm", "CommentMultiline"],
  ["c1", "CommentSingle"],
  ["cs", "CommentSpecial"],
  ["cp", "CommentPreproc"],
  ["cpf", "CommentPreprocFile"],
  ["g", "Generic"],
  ["gd", "GenericDeleted"],
  ["ge", "GenericEmph"],
  ["gr", "GenericError"],
  ["gh", "GenericHeading"],
  ["gi", "GenericInserted"],
  ["go", "GenericOutput"],
  ["gp", "GenericPrompt"],
  ["gs", "GenericStrong"],
  ["gu", "GenericSubheading"],
  ["gt", "GenericTraceback"],
  ["gl", "GenericUnderline"],
  ["w", "TextWhitespace"],
];

/** `mode|counterpart|class class=look|…` */
export const STYLES: Readonly<Record<string, string>> = {
  abap: "light||bg=bg:#fff|err=#f00|hl=bg:#e5e5e5|lnt ln=#7f7f7f|k kc kd kn kp kr kt ow=#00f|n na nc no nd ni ne nl nn nx py nt nb bp nv vc vg vi vm nf fm=#000|s sa sb sc dl sd s2 se sh si sx sr s1 ss=#5a2|m mb mf mh mi il mo=#3af|c ch cm c1 cs cp cpf=#888 italic",
  algol:
    "light||bg=bg:#fff|hl=bg:#e5e5e5|lnt ln=#7f7f7f|k kc kn kp kr kt=bold underline|kd=bold italic underline|nc no nn nv vc vg vi vm nf fm=#666 bold italic|nb bp=bold italic|s sa sb sc dl sd s2 se sh si sx sr s1 ss=#666 italic|ow=bold|c ch cm c1=#888 italic|cs cp cpf=#888 bold",
  algol_nu:
    "light||bg=bg:#fff|hl=bg:#e5e5e5|lnt ln=#7f7f7f|k kc kn kp kr kt ow=bold|kd nb bp=bold italic|nc no nn nv vc vg vi vm nf fm=#666 bold italic|s sa sb sc dl sd s2 se sh si sx sr s1 ss=#666 italic|c ch cm c1=#888 italic|cs cp cpf=#888 bold",
  arduino:
    "light||bg=bg:#fff|err=#a61717|hl=bg:#e5e5e5|lnt ln=#7f7f7f|k kd kn nx nb bp o ow or cp cpf=#728e00|kc kp kr kt=#00979d|n na nc no nd ni ne nl nn py nt nv vc vg vi vm=#434f54|nf fm=#d35400|s sa sb sc dl sd s2 se sh si sx sr s1 ss=#7f8c8d|m mb mf mh mi il mo=#8a7b52|c ch cm c1 cs=#95a5a6",
  ashen:
    "dark||bg=#b4b4b4 bg:#121212|x nl vc vg vi ld gt w=#b4b4b4|err gd gr=#c53030|hl=bg:#292929|lnt ln=#5a5a5a|k kn kp kr bp=#b14242|kc kt nc no ni ne nb m mb mf mh mi il mo=#4a8b8b|kd=#b14242 italic|na=#a7a7a7|nd=bold italic|nn=#d87c4a bold|nx se p=#d5d5d5|nt=#d87c4a italic|s sa sb sc dl sd s2 sh si sx s1 ss=#df6464|sr o ow or gp=#d87c4a|c ch cm c1 cs cp cpf=#737373 italic|ge=underline|gh gu=#df6464 bold|gi gs=bold|go=#949494",
  "aura-theme-dark":
    "dark||bg=#edecee bg:#15141b|x cl nn nx vc vg vi vm go gp w=#edecee|err ne gd gr gt=#ff6767|hl=bg:#29263c|lnt ln sd sh=#6d6d6d|k kd kn kp kr nt sa se o ow or=#a277ff|kc no l ld s sb sc dl s2 si sx sr s1 ss m mb mf mh mi il mo gi=#61ffca|kt nc nb bp=#82e2ff|na nd nl py p=#f694ff|ni nf fm=#ffca85|c ch cm c1 cs cp cpf=#6d6d6d italic|ge=italic|gh gu=#a277ff bold|gs=bold|gl=underline",
  "aura-theme-dark-soft":
    "dark||bg=#bdbdbd bg:#15141b|x cl nn nx vc vg vi vm go gp w=#bdbdbd|err ne gd gr gt=#c55858|hl=bg:#29263c|lnt ln sd sh=#6d6d6d|k kd kn kp kr nt sa se o ow or=#8464c6|kc no l ld s sb sc dl s2 si sx sr s1 ss m mb mf mh mi il mo gi=#54c59f|kt nc nb bp=#6cb2c7|na nd nl py p=#c17ac8|ni nf fm=#c7a06f|c ch cm c1 cs cp cpf=#6d6d6d italic|ge=italic|gh gu=#8464c6 bold|gs=bold|gl=underline",
  autumn:
    "light||bg=bg:#fff|err=#f00 bg:#faa|hl=bg:#e5e5e5|lnt ln=#7f7f7f|k kc kd kn kp kr ss ow=#00a|kt nb bp=#0aa|na=#1e90ff|nc=#0a0 underline|no nv vc vg vi vm gd gr gt=#a00|nd go=#888|ni=#800 bold|nn=#0aa underline|nt=#1e90ff bold|nf fm gi=#0a0|s sa sb sc dl sd s2 se sh si sx s1=#a50|sr m mb mf mh mi il mo=#099|c ch cm c1=#aaa italic|cs=#00a italic|cp cpf=#4c8317|ge=italic|gh=#000080 bold|gp=#555|gs=bold|gu=#800080 bold|gl=underline|w=#bbb",
  average:
    "dark||bg=#757575 bg:#000|x ni ne nn nx bp ld p ch cm c1 cs go gp gt w=#757575|err k kc kd kn kp kr nl nt nb nv vc vg vi vm o ow or gd gr=#ec0000|hl=bg:#191919|lnt ln=#7f7f7f|kt na nc nf fm=#5f5fff|no nd s sa sb sc dl sd s2 se sh si sx sr s1 ss m mb mf mh mi il mo=#008900|ge gl=underline|gh gi gu=bold|gs=italic",
  "base16-snazzy":
    "dark||bg=#e2e4e5 bg:#282a36|x ni ne nn nx bp ld p gp gt w=#e2e4e5|err kd nl nb nv vc vg vi vm gd gr=#ff5c57|hl=bg:#3d3f4a|lnt ln=#7f7f7f|k kc kn kp kr nt o ow or=#ff6ac1|kt=#9aedfe|na nf fm=#57c7ff|nc=#f3f99d|no nd m mb mf mh mi il mo=#ff9f43|s sa sb sc dl sd s2 se sh si sx sr s1 ss=#5af78e|c ch cm c1 cs cp cpf=#78787e|ge gl=underline|gh gi gu=bold|go=#43454f|gs=italic",
  borland:
    "light||bg=bg:#fff|err=#a61717 bg:#e3d2d2|hl=bg:#e5e5e5|lnt ln=#7f7f7f|k kc kd kn kp kr kt nt=#000080 bold|na=#f00|s sa sb dl sd s2 se sh si sx sr s1 ss m mb mf mh mi il mo=#00f|sc=#800080|ow gs=bold|c ch cm c1=#080 italic|cs=#080 bold|cp cpf=#008080|gd=#000 bg:#fdd|ge=italic|gr gt=#a00|gh=#999|gi=#000 bg:#dfd|go=#888|gp=#555|gu=#aaa|gl=underline|w=#bbb",
  bw: "light||bg=bg:#fff|hl=bg:#e5e5e5|lnt ln=#7f7f7f|k kc kd kn kr nc ni ne nn nt ow gh gp gs gu=bold|s sa sb sc dl sd s2 sh sx sr s1 ss c ch cm c1 cs ge=italic|se si=bold italic",
  "catppuccin-frappe":
    "dark||bg=#c6d0f5 bg:#303446|x cl nx ld go gp=#c6d0f5|err kd kt sa gr gt=#e78284|hl=bg:#51576d|lnt ln=#838ba7|k kp kr nt=#ca9ee6|kc ne nn py m mb mf mh mi il mo=#ef9f76|kn ni sr=#81c8be|na nf fm dl se=#8caaee|nc no=#e5c890|nd=#8caaee bold|nl nb bp=#99d1db|nv vc vg vi vm=#f2d5cf|s sb sc s2 si sx s1 ss=#a6d189|sd sh=#737994|o ow or=#99d1db bold|c cm c1 cs cp=#737994 italic|ch=#626880 italic|cpf=#737994 bold italic|gd=#e78284 bg:#414559|ge=italic|gh gu=#ef9f76 bold|gi=#a6d189 bg:#414559|gs=bold|gl=underline",
  "catppuccin-latte":
    "light|catppuccin-mocha|bg=#4c4f69 bg:#eff1f5|x cl nx ld go gp=#4c4f69|err kd kt sa gr gt=#d20f39|hl=bg:#bcc0cc|lnt ln=#8c8fa1|k kp kr nt=#8839ef|kc ne nn py m mb mf mh mi il mo=#fe640b|kn ni sr=#179299|na nf fm dl se=#1e66f5|nc no=#df8e1d|nd=#1e66f5 bold|nl nb bp=#04a5e5|nv vc vg vi vm=#dc8a78|s sb sc s2 si sx s1 ss=#40a02b|sd sh=#9ca0b0|o ow or=#04a5e5 bold|c cm c1 cs cp=#9ca0b0 italic|ch=#acb0be italic|cpf=#9ca0b0 bold italic|gd=#d20f39 bg:#ccd0da|ge=italic|gh gu=#fe640b bold|gi=#40a02b bg:#ccd0da|gs=bold|gl=underline",
  "catppuccin-macchiato":
    "dark||bg=#cad3f5 bg:#24273a|x cl nx ld go gp=#cad3f5|err kd kt sa gr gt=#ed8796|hl=bg:#494d64|lnt ln=#8087a2|k kp kr nt=#c6a0f6|kc ne nn py m mb mf mh mi il mo=#f5a97f|kn ni sr=#8bd5ca|na nf fm dl se=#8aadf4|nc no=#eed49f|nd=#8aadf4 bold|nl nb bp=#91d7e3|nv vc vg vi vm=#f4dbd6|s sb sc s2 si sx s1 ss=#a6da95|sd sh=#6e738d|o ow or=#91d7e3 bold|c cm c1 cs cp=#6e738d italic|ch=#5b6078 italic|cpf=#6e738d bold italic|gd=#ed8796 bg:#363a4f|ge=italic|gh gu=#f5a97f bold|gi=#a6da95 bg:#363a4f|gs=bold|gl=underline",
  "catppuccin-mocha":
    "dark|catppuccin-latte|bg=#cdd6f4 bg:#1e1e2e|x cl nx ld go gp=#cdd6f4|err kd kt sa gr gt=#f38ba8|hl=bg:#45475a|lnt ln=#7f849c|k kp kr nt=#cba6f7|kc ne nn py m mb mf mh mi il mo=#fab387|kn ni sr=#94e2d5|na nf fm dl se=#89b4fa|nc no=#f9e2af|nd=#89b4fa bold|nl nb bp=#89dceb|nv vc vg vi vm=#f5e0dc|s sb sc s2 si sx s1 ss=#a6e3a1|sd sh=#6c7086|o ow or=#89dceb bold|c cm c1 cs cp=#6c7086 italic|ch=#585b70 italic|cpf=#6c7086 bold italic|gd=#f38ba8 bg:#313244|ge=italic|gh gu=#fab387 bold|gi=#a6e3a1 bg:#313244|gs=bold|gl=underline",
  colorful:
    "light||bg=bg:#fff|err=#f00 bg:#faa|hl=bg:#e5e5e5|lnt ln=#7f7f7f|k kc kd kn kr=#080 bold|kp=#038 bold|kt=#339 bold|na=#00c|nc=#b06 bold|no=#036 bold|nd=#555 bold|ni=#800 bold|ne=#f00 bold|nl=#970 bold|nn=#0e84b5 bold|nt=#070|nb bp=#007020|nv vm=#963|vc=#369|vg=#d70 bold|vi=#33b|nf fm=#06b bold|s sa sb dl s2 sh s1=bg:#fff0f0|sc=#04d bg:#fff0f0|sd=#d42 bg:#fff0f0|se=#666 bg:#fff0f0 bold|si=bg:#eee|sx=#d20 bg:#fff0f0|sr=#000 bg:#fff0ff|ss=#a60 bg:#fff0f0|m mb mf il=#60e bold|mh=#058 bold|mi=#00d bold|mo=#40e bold|o or=#333|ow=#000 bold|c ch cm c1 go=#888|cs=#c00 bold|cp cpf=#579|gd=#a00000|ge=italic|gr=#f00|gh=#000080 bold|gi=#00a000|gp=#c65d09 bold|gs=bold|gu=#800080 bold|gt=#04d|gl=underline|w=#bbb",
  darcula:
    "dark||bg=#a9b7c6 bg:#2b2b2b|x nc ni ne nl nn nx bp vc vi ld p gp w=#a9b7c6|err gr gt=#ff6b68|hl=bg:#404040|lnt ln=#7f7f7f|k kc kd kn kp kr kt se ow gd=#cc7832|na no vg=#9876aa|nd cp cpf=#bbb529|nt=#e8bf6a|nf fm=#ffc66d|s sa sb sc dl sd s2 sh si sx sr s1 ss gi=#6a8759|m mb mf mh mi il mo=#6897bb|c ch cm c1 cs=#808080|ge=italic|gh gs gu=bold|go=#606366|gl=underline",
  "doom-one":
    "dark||bg=#b0c4de bg:#282c34|err p=#b0c4de|hl=bg:#3d4148|lnt ln=#58626f|k kd kn kp kr=#c678dd|kc no ow=#b756ff bold|kt nb bp=#ef8383|n nx=#c1abea|na=#b3d23c|nc nn=#76a9f9|nd=#e5c07b|ni=#bda26f|ne=#fd7474 bold|nl=#f5a40d|py=#cebc3a|nt vi=#e06c75|nv vc vm=#dcaeea|vg=#dcaeea bold|nf fm=#00b1f7|l ld s sa sb sc dl sh si s1=#98c379|sd=#7e97c3|s2=#63c381|se=#d26464 bold|sx=#70b33f|sr ss=#56b6c2|m mb mf mh mi il mo=#d19a66|o or=#c7bf54|c cm c1 cs cp cpf=#8a93a5 italic|ch=#8a93a5 bold italic|ge=italic|gh=#a2cbff bold|gi go gp=#a6e22e|gs=bold|gu gt=#a2cbff|gl=underline",
  "doom-one2":
    "dark||bg=#b0c4de bg:#282c34|err gd=#b0c4de|hl=bg:#3d4148|lnt ln=#58626f|k kd kn kp kr nt=#76a9f9|kc kt nd nb bp=#e5c07b|n nx=#aa89ea|na py=#cebc3a|nc nn=#ca72ff|no=#aa89ea bold|ni=#bda26f|ne=#fd7474 bold|nl=#f5a40d|nv vc vm=#dcaeea|vg=#dcaeea bold|vi=#e06c75|nf fm=#00b1f7|l ld s sa sb sc dl sh si s1=#98c379|sd=#7e97c3|s2=#63c381|se=#d26464 bold|sx=#70b33f|sr ss=#56b6c2|m mb mf mh mi il mo=#d19a66|o or=#54b1c7|ow=#b756ff bold|p=#abb2bf|c cm c1 cs cp cpf=#8a93a5 italic|ch=#8a93a5 bold italic|ge=italic|gh=#a2cbff bold|gi go gp=#a6e22e|gs=bold|gu gt=#a2cbff|gl=underline",
  dracula:
    "dark||bg=#f8f8f2 bg:#282a36|x err no nd ni ne nn nx ld p gr gp gs gt w=#f8f8f2|hl=bg:#3d3f4a|lnt ln=#7f7f7f|k kc kn kp kr nt o ow or cp cpf=#ff79c6|kd nl nb nv vc vg vi vm=#8be9fd italic|kt=#8be9fd|na nc nf fm=#50fa7b|bp=italic|s sa sb sc dl sd s2 se sh si sx sr s1 ss=#f1fa8c|m mb mf mh mi il mo=#bd93f9|c ch cm c1 cs=#6272a4|gd=#f55|ge gl=underline|gh gu=bold|gi=#50fa7b bold|go=#44475a",
  emacs:
    "light||bg=bg:#f8f8f8|hl=bg:#dfdfdf|lnt ln=#7f7f7f|k kc kd kn kr ow=#a2f bold|kp nd nb bp=#a2f|kt=#0b0 bold|na s sa sb sc dl s2 sh s1=#b44|nc=#00f|no=#800|ni=#999 bold|ne=#d2413a bold|nl=#a0a000|nn=#00f bold|nt=#008000 bold|nv vc vg vi vm ss=#b8860b|nf fm gi=#00a000|sd=#b44 italic|se=#b62 bold|si=#b68 bold|sx=#008000|sr=#b68|m mb mf mh mi il mo o or=#666|c ch cm c1=#080 italic|cs=#080 bold|cp cpf=#080|gd=#a00000|ge=italic|gr=#f00|gh gp=#000080 bold|go=#888|gs=bold|gu=#800080 bold|gt=#04d|gl=underline|w=#bbb",
  evergarden:
    "dark||bg=#d6cbb4 bg:#252b2e|hl=bg:#3a4042|lnt ln=#6b655a|k kc kd kn kp kr ne nl cp=#e67e80|kt ni=#dbbc7f|na gh=#d699b6 bold|no nb bp m mb mf mh mi il mo=#d699b6|nt o ow or=#7a8478|nf fm s sa sb sc dl sd s2 se sh si sx sr s1=#b2c98f|ss=#e69875|c ch cm c1 cs=#859289 italic|cpf=#e67e80 italic|gd=#252b2e bg:#e67e80|ge go=#6e8585|gr gt=bg:#e67e80 bold|gi=#252b2e bg:#b2c98f|gp gs=#d6cbb4|gu=#b2c98f bold",
  friendly:
    "light||bg=bg:#f0f0f0|hl=bg:#d8d8d8|lnt ln=#7f7f7f|k kc kd kn kr ow=#007020 bold|kp ne nb bp cp cpf=#007020|kt=#902000|na s sa sb sc dl s2 sh s1=#4070a0|nc nn=#0e84b5 bold|no=#60add5|nd=#555 bold|ni=#d55537 bold|nl=#002070 bold|nt=#062873 bold|nv vc vg vi vm=#bb60d5|nf fm=#06287e|sd=#4070a0 italic|se=#4070a0 bold|si=#70a0d0|sx=#c65d09|sr=#235388|ss=#517918|m mb mf mh mi il mo=#40a070|o or=#666|c ch cm c1=#60a0b0 italic|cs=#60a0b0 bg:#fff0f0|gd=#a00000|ge=italic|gr=#f00|gh=#000080 bold|gi=#00a000|go=#888|gp=#c65d09 bold|gs=bold|gu=#800080 bold|gt=#04d|gl=underline|w=#bbb",
  fruity:
    "dark||bg=#fff bg:#111|hl=bg:#282828|lnt ln=#7f7f7f|k kc kd kn kr nt=#fb660a bold|kp nv vc vg vi vm=#fb660a|kt=#cdcaa9 bold|na nf fm=#ff0086 bold|no s sa sb sc dl sd s2 se sh si sx sr s1 ss=#0086d2|m mb mf mh mi il mo=#0086f7 bold|c ch cm c1 cs=#080 bg:#0f140f italic|cp cpf=#ff0007 bg:#0f140f bold italic|gh gu=bold|go=#444 bg:#222|w=#888",
  github:
    "light|github-dark|bg=bg:#f7f7f7|err=#f6f8fa bg:#82071e|hl=bg:#dedede|lnt ln=#7f7f7f|k kc kd kn kp kr kt=#cf222e|na nc nx p ge go=#1f2328|no nd nt m mb mf mh mi il mo o ow or=#0550ae|ni nb nf fm=#6639ba|nl=#900 bold|nn=#24292e|bp=#6a737d|nv vc vg vi vm=#953800|s sa sb sc dl sd s2 se sh si sx sr s1=#0a3069|ss=#032f62|c ch cm c1 cs cp cpf=#57606a|gd=#82071e bg:#ffebe9|gi=#116329 bg:#dafbe1|gl=underline|w=#fff",
  "github-dark":
    "dark|github|bg=#e6edf3 bg:#0d1117|err=#f85149|hl=bg:#6e7681|lnt=#737679|ln w=#6e7681|k kd kn kr kt nn gt=#ff7b72|kc kp py nv vc vg vi vm ld sa dl se sh sr gu=#79c0ff|nc ne=#f0883e bold|no nl gh=#79c0ff bold|nd nf fm=#d2a8ff bold|ni=#ffa657|nx=#e6edf3|nt=#7ee787|l s sb sc sd s2 si sx s1 ss m mb mf mh mi il mo=#a5d6ff|o ow or=#ff7b72 bold|c ch cm c1=#8b949e italic|cs cp cpf=#8b949e bold italic|gd=#ffa198 bg:#490202|ge=italic|gr=#ffa198|gi=#56d364 bg:#0f5323|go gp=#8b949e|gs=bold|gl=underline",
  gruvbox:
    "dark|gruvbox-light|bg=#ebdbb2 bg:#282828|hl=bg:#3d3d3d|lnt ln=#756d59|k kc kd kn kp kr o ow or=#fe8019|kt ni nb bp nf fm=#fabd2f|na gh gu=#b8bb26 bold|no m mb mf mh mi il mo=#d3869b|ne nl nt=#fb4934|nn s sa sb sc dl sd s2 se sh si sx sr s1=#b8bb26|ss=#83a598|c ch cm c1 cs=#928374 italic|cp=#8ec07c|cpf=#8ec07c italic|gd=#282828 bg:#fb4934|ge=#83a598 underline|gr gt=bg:#fb4934 bold|gi=#282828 bg:#b8bb26|go=#504945|gp gs=#ebdbb2",
  "gruvbox-light":
    "light|gruvbox|bg=#3c3836 bg:#fbf1c7|hl=bg:#e1d8b3|lnt ln=#9d9b9a|k kc kd kn kp kr o ow or=#af3a03|kt ni nb bp nf fm=#b57614|na gh gu=#79740e bold|no=#d3869b|ne=#fb4934|nl nt=#9d0006|nn s sa sb sc dl sd s2 se sh si sx sr s1=#79740e|ss=#076678|m mb mf mh mi il mo=#8f3f71|c ch cm c1 cs=#928374 italic|cp=#427b58|cpf=#427b58 italic|gd=#282828 bg:#9d0006|ge=#076678 underline|gr=bg:#9d0006 bold|gi=#282828 bg:#79740e|go=#504945|gp gs=#3c3836|gt=bg:#3c3836 bold",
  hr_high_contrast:
    "light||bg=#000|x=#d5d500|hl=bg:#e5e5e5|lnt ln=#7f7f7f|k kc kd kn kp kr kt ow=#467faf|n na nc no nd ni ne nl nn nx py nt nb bp nv vc vg vi vm nf fm m mb mf mh mi il mo=#fff|s sa sb sc dl sd s2 se sh si sx sr s1 ss=#a87662|o or=#e4e400|c ch cm c1 cs cp cpf=#5a8349",
  hrdark:
    "light||bg=#1d2432|x=#fff|hl=bg:#e5e5e5|lnt ln=#8e9198|k kc kd kn kp kr kt o ow or=#ff636f|n na nc no nd ni ne nl nn nx py nt nb bp nv vc vg vi vm nf fm=#58a1dd|l ld s sa sb sc dl sd s2 se sh si sx sr s1 ss m mb mf mh mi il mo=#a6be9d|c ch cm c1 cs cp cpf=#828b96 italic",
  igor: "light||bg=bg:#fff|hl=bg:#e5e5e5|lnt ln=#7f7f7f|k kc kd kn kp kr kt=#00f|nc=#007575|nd=#cc00a3|nf fm=#c34e00|s sa sb sc dl sd s2 se sh si sx sr s1 ss=#009c00|c ch cm c1 cs cp cpf=#f00 italic",
  "kanagawa-dragon":
    "dark||bg=#c5c9c5 bg:#181616|x cl nx vc vg vi vm ld go gp=#c5c9c5|err gr gt=#e82424|hl=bg:#393836|lnt ln=#625e5a|k kd kp kr=#8992a7|kc no ne=#b6927b|kn na ni nn py=#c4b28a|kt nc=#8ea4a2|nd=#b6927b bold|nl dl si=#949fb5|nt nf fm=#8ba4b0|nb bp sa se sr=#c4746e|s sb sc s2 sx s1 ss=#8a9a7b|sd sh=#737c73|m mb mf mh mi il mo=#a292a3|o ow or=#c4746e bold|c ch cm c1 cs=#737c73 italic|cp=#c4746e italic|cpf=#c4746e bold italic|gd=#c34043 bg:#43242b|ge=italic|gh gu=#8ba4b0 bold|gi=#76946a bg:#2b3328|gs=bold|gl=underline",
  "kanagawa-lotus":
    "light|kanagawa-wave|bg=#545464 bg:#f2ecbc|x cl nx vc vg vi vm ld go gp=#545464|err gr gt=#e82424|hl=bg:#e4d794|lnt ln=#a09cac|k kd kp kr=#624c83|kc no ne=#cc6d00|kn na ni nn py=#77713f|kt nc=#597b75|nd=#cc6d00 bold|nl dl si=#6693bf|nt nf fm=#4d699b|nb bp sa=#c84053|s sb sc s2 sx s1 ss=#6f894e|sd sh=#8a8980|se sr=#836f4a|m mb mf mh mi il mo=#b35b79|o ow or=#836f4a bold|c ch cm c1 cs=#8a8980 italic|cp=#c84053 italic|cpf=#c84053 bold italic|gd=#d7474b bg:#d9a594|ge=italic|gh gu=#4d699b bold|gi=#6e915f bg:#b7d0ae|gs=bold|gl=underline",
  "kanagawa-wave":
    "dark|kanagawa-lotus|bg=#dcd7ba bg:#1f1f28|x cl nx vc vg vi vm ld go gp=#dcd7ba|err gr gt=#e82424|hl=bg:#363646|lnt ln=#54546d|k kd kp kr=#957fb8|kc no ne=#ffa066|kn na ni nn py=#e6c384|kt nc=#7aa89f|nd=#ffa066 bold|nl dl si=#7fb4ca|nt nf fm=#7e9cd8|nb bp=#e46876|s sb sc s2 sx s1 ss=#98bb6c|sa=#ff5d62|sd sh=#727169|se sr=#c0a36e|m mb mf mh mi il mo=#d27e99|o ow or=#c0a36e bold|c ch cm c1 cs=#727169 italic|cp=#e46876 italic|cpf=#e46876 bold italic|gd=#c34043 bg:#43242b|ge=italic|gh gu=#7e9cd8 bold|gi=#76946a bg:#2b3328|gs=bold|gl=underline",
  lovelace:
    "light||bg=bg:#fff|err=bg:#a848a8|hl=bg:#e5e5e5|lnt ln=#7f7f7f|k kn kp kr nt gt=#2838b0|kc=#444 italic|kd kt=#2838b0 italic|na nb gi=#388038|nc nd=#287088|no vm fm dl=#b85820|ni se=#709030|ne vg=#908828|nl nn cp cpf=#289870|bp=#388038 italic|nv vc vi=#b04040|nf=#785840|s sb s2 sh s1 ss=#b83838|sa m mb mf mh mi il mo gp gu=#444|sc sx sr ow=#a848a8|sd=#b85820 italic|si=#b83838 underline|o or gh go=#666|p=#888|c cm c1 cs=#888 italic|ch=#287088 italic|gd gr=#c02828|ge=italic|gs=bold|gl=underline|w=#a89028",
  manni:
    "light||bg=bg:#f0f3f3|err=#a00 bg:#faa|hl=bg:#d8dada|lnt ln=#7f7f7f|k kc kd kn kr=#069 bold|kp=#069|kt=#078 bold|na=#309|nc=#0a8 bold|no=#360|nd nl=#99f|ni=#999 bold|ne=#c00 bold|nn=#0cf bold|nt=#309 bold|nb bp=#366|nv vc vg vi vm=#033|nf fm=#c0f|s sa sb sc dl s2 sh sx s1=#c30|sd=#c30 italic|se=#c30 bold|si=#a00|sr=#3aa|ss=#fc3|m mb mf mh mi il mo=#f60|o or=#555|ow=#000 bold|c ch cm c1=#09f italic|cs=#09f bold italic|cp cpf=#099|gd=bg:#fcc|ge=italic|gr=#f00|gh gu=#030 bold|gi=bg:#cfc|go=#aaa|gp=#009 bold|gs=bold|gt=#9c6|gl=underline|w=#bbb",
  "modus-operandi":
    "light|modus-vivendi|bg=#000 bg:#fff|hl=bg:#e5e5e5|lnt ln=#7f7f7f|k kd kn kp kr=#5317ac|kc l ld m mb mf mh mi il mo=#0000c0|kt=#005a5f|nb bp=#8f0075|nv vc vg vi vm o ow or=#00538b|nf fm=#721045|s sa sb sc dl sd s2 se sh si sx sr s1 ss=#2544bb|c ch cm c1 cs cp cpf=#505050",
  "modus-vivendi":
    "dark|modus-operandi|bg=#fff bg:#000|hl=bg:#191919|lnt ln=#7f7f7f|k kd kn kp kr=#b6a0ff|kc l ld m mb mf mh mi il mo=#00bcff|kt=#6ae4b9|nb bp=#f78fe7|nv vc vg vi vm o ow or=#00d3d0|nf fm=#feacd0|s sa sb sc dl sd s2 se sh si sx sr s1 ss=#79a8ff|c ch cm c1 cs cp cpf=#a8a8a8",
  monokai:
    "dark|monokailight|bg=#f8f8f2 bg:#272822|err=#960050 bg:#1e0010|hl=bg:#3c3d38|lnt ln=#7f7f7f|k kc kd kp kr kt no=#66d9ef|kn nt o ow or gd=#f92672|na nc nd ne nx nf fm gi=#a6e22e|l se m mb mf mh mi il mo=#ae81ff|ld s sa sb sc dl sd s2 sh si sx sr s1 ss=#e6db74|p=#f8f8f2|c ch cm c1 cs cp cpf gu=#75715e|ge=italic|gs=bold",
  monokailight:
    "light|monokai|bg=#272822 bg:#fafafa|err=#960050 bg:#1e0010|hl=bg:#e1e1e1|lnt ln=#7f7f7f|k kc kd kp kr kt no=#00a8c8|kn nt o ow or=#f92672|n ni nl nn py nb bp nv vc vg vi vm p=#111|na nc nd ne nx nf fm=#75af00|l m mb mf mh mi il mo=#ae81ff|ld s sa sb sc dl sd s2 sh si sx sr s1 ss=#d88200|se=#8045ff|c ch cm c1 cs cp cpf=#75715e|ge=italic|gs=bold",
  murphy:
    "light||bg=bg:#fff|err=#f00 bg:#faa|hl=bg:#e5e5e5|lnt ln=#7f7f7f|k kc kd kn kr=#289 bold|kp=#08f bold|kt mi=#66f bold|na=#007|nc=#e9e bold|no nf fm=#5ed bold|nd=#555 bold|ni=#800|ne=#f00 bold|nl=#970 bold|nn=#0e84b5 bold|nt=#070|nb bp=#072|nv vm=#036|vc=#ccf|vg=#f84|vi=#aaf|s sa sb dl s2 sh s1=bg:#e0e0ff|sc=#88f bg:#e0e0ff|sd=#d42 bg:#e0e0ff|se=#666 bg:#e0e0ff bold|si=bg:#eee|sx=#f88 bg:#e0e0ff|sr=#000 bg:#e0e0ff|ss=#fc8 bg:#e0e0ff|m mb mf il=#60e bold|mh=#058 bold|mo=#40e bold|o or=#333|ow=#000 bold|c ch cm c1=#666 italic|cs=#c00 bold italic|cp cpf=#579|gd=#a00000|ge=italic|gr=#f00|gh=#000080 bold|gi=#00a000|go=#888|gp=#c65d09 bold|gs=bold|gu=#800080 bold|gt=#04d|gl=underline|w=#bbb",
  native:
    "dark||bg=#d0d0d0 bg:#202020|err=#a61717 bg:#e3d2d2|hl=bg:#363636|lnt ln=#686868|k kc kd kn kr kt nt ow=#6ab825 bold|kp=#6ab825|na ne=#bbb|nc nn=#447fcf underline|no nv vc vg vi vm=#40ffff|nd sx=#ffa500|nb bp=#24909d|nf fm=#447fcf|s sa sb sc dl sd s2 se sh si sr s1 ss=#ed9d13|m mb mf mh mi il mo=#3677a9|c ch cm c1=#999 italic|cs=#e50808 bg:#520000 bold|cp cpf=#cd2828 bold|gd gr gt=#d22323|ge=italic|gh=#fff bold|gi=#589819|go=#ccc|gp=#aaa|gs=bold|gu=#fff underline|gl=underline|w=#666",
  nord: "dark||bg=#d8dee9 bg:#2e3440|err ne gd gr gt=#bf616a|hl=bg:#424853|lnt ln=#6c6f74|k kc kd kn kr ow=#81a1c1 bold|kp kt nt nb bp o or=#81a1c1|na nc no nl nn py=#8fbcbb|nd ni=#d08770|nx go w=#d8dee9|nf fm=#88c0d0|s sa sb sc dl s2 sh si sx s1 ss gi=#a3be8c|sd=#616e87|se sr=#ebcb8b|m mb mf mh mi il mo=#b48ead|p=#eceff4|c ch cm c1 cs=#616e87 italic|cp cpf=#5e81ac italic|ge=italic|gh gu=#88c0d0 bold|gp=#4c566a bold|gs=bold",
  nordic:
    "dark||bg=#bbc3d4 bg:#242933|err ne gd gr gt=#c5727a|hl=bg:#393e47|lnt ln=#5d616a|k kc kd kn kr=#d08770 bold|kp kt nd ni=#d08770|na nc no nl nn py=#8fbcbb|nx go w=#bbc3d4|nt nb bp o or=#5e81ac|nf fm=#88c0d0|s sa sb sc dl s2 sh si sx s1 ss gi=#a3be8c|sd=#4c566a|se sr=#ebcb8b|m mb mf mh mi il mo=#b48ead|ow=#5e81ac bold|p=#eceff4|c ch cm c1 cs=#4c566a italic|cp cpf=#5e81ac italic|ge=italic|gh gu=#88c0d0 bold|gp=#1e222a bold|gs=bold",
  onedark:
    "dark||bg=#abb2bf bg:#282c34|hl=bg:#3d4148|lnt ln=#55595f|k kd kn kp kr=#c678dd|kc kt nc nb bp=#e5c07b|n na no ni ne nl nn nx py nt nv vc vg vi vm gd=#e06c75|nd=#61afef|nf=#61afef bold|fm=#56b6c2 bold|s sa sb sc dl sd s2 se sh si sx sr s1 ss=#98c379|m mb mf mh mi il mo=#d19a66|o ow or=#56b6c2|p=#abb2bf|c ch cm c1 cs cp cpf=#7f848e|gi=#98c379 bold",
  onesenterprise:
    "light||bg=#000|hl=bg:#e5e5e5|lnt ln=#7f7f7f|k kc kd kn kp kr kt o ow or p=#f00|n na nc no nd ni ne nl nn nx py nt nb bp nv vc vg vi vm nf fm=#00f|c ch cm c1 cs=#008000|cp cpf=#963200",
  "paraiso-dark":
    "dark|paraiso-light|bg=#e7e9db bg:#2f1e2e|err no ne nv vc vg vi vm gd=#ef6155|hl=bg:#433442|lnt ln=#7f7f7f|k kc kd kp kr=#815ba4|kn nd nt o ow or=#5bc4bf|kt nc nn=#fec418|na nx nf fm=#06b6ef|l se si m mb mf mh mi il mo=#f99b15|ld s sa sb dl s2 sh sx sr s1 ss gi=#48b685|sc p=#e7e9db|sd c ch cm c1 cs cp cpf=#776e71|ge=italic|gh gs=bold|gp=#776e71 bold|gu=#5bc4bf bold",
  "paraiso-light":
    "light|paraiso-dark|bg=#2f1e2e bg:#e7e9db|err no ne nv vc vg vi vm gd=#ef6155|hl=bg:#cfd1c5|lnt ln=#7f7f7f|k kc kd kp kr=#815ba4|kn nd nt o ow or=#5bc4bf|kt nc nn=#fec418|na nx nf fm=#06b6ef|l se si m mb mf mh mi il mo=#f99b15|ld s sa sb dl s2 sh sx sr s1 ss gi=#48b685|sc p=#2f1e2e|sd c ch cm c1 cs cp cpf=#8d8687|ge=italic|gh gs=bold|gp=#8d8687 bold|gu=#5bc4bf bold",
  pastie:
    "light||bg=bg:#fff|err=#a61717 bg:#e3d2d2|hl=bg:#e5e5e5|lnt ln=#7f7f7f|k kc kd kn kr=#080 bold|kp ow=#080|kt=#888 bold|na nv vc vm=#369|nc ne nn nt=#b06 bold|no=#036 bold|nd gp=#555|nl=#369 italic|py=#369 bold|nb bp=#038|vg=#d70|vi=#33b|nf fm=#06b bold|s sa sb sc dl sd s2 sh s1=#d20 bg:#fff0f0|se=#04d bg:#fff0f0|si=#33b bg:#fff0f0|sx=#2b2 bg:#f0fff0|sr=#080 bg:#fff0ff|ss=#a60 bg:#fff0f0|m mb mf mh mi il mo=#00d bold|c ch cm c1 go=#888|cs=#c00 bg:#fff0f0 bold|cp cpf=#c00 bold|gd=#000 bg:#fdd|ge=italic|gr gt=#a00|gh=#333|gi=#000 bg:#dfd|gs=bold|gu=#666|gl=underline|w=#bbb",
  perldoc:
    "light||bg=bg:#eed|err=#a61717 bg:#e3d2d2|hl=bg:#d6d6c6|lnt ln=#7f7f7f|k kc kd kn kp kr nt cs=#8b008b bold|kt=#00688b bold|na nb bp=#658b00|nc ne=#008b45 bold|no nv vc vg vi vm=#00688b|nd=#707a7c|nn=#008b45 underline|nf fm=#008b45|s sa sb sc dl sd s2 se si s1 ss=#cd5555|sh=#1c7e71 italic|sx=#cb6c20|sr=#1c7e71|m mb mf mh mi il mo=#b452cd|ow=#8b008b|c ch cm c1=#228b22|cp cpf=#1e889b|gd gr gt=#a00|ge=italic|gh=#000080 bold|gi=#0a0|go=#888|gp=#555|gs=bold|gu=#800080 bold|gl=underline|w=#bbb",
  pygments:
    "light||hl=bg:#e5e5e5|lnt ln=#7f7f7f|k kc kd kn kr nt=#008000 bold|kp nb bp sx=#008000|kt=#b00040|na=#7d9029|nc nn=#00f bold|no=#800|nd=#a2f|ni=#999 bold|ne=#d2413a bold|nl=#a0a000|nv vc vg vi vm ss=#19177c|nf fm=#00f|s sa sb sc dl s2 sh s1=#ba2121|sd=#ba2121 italic|se=#b62 bold|si=#b68 bold|sr=#b68|m mb mf mh mi il mo o or=#666|ow=#a2f bold|c ch cm c1 cs=#408080 italic|cp cpf=#bc7a00|gd=#a00000|ge=italic|gr=#f00|gh gp=#000080 bold|gi=#00a000|go=#888|gs=bold|gu=#800080 bold|gt=#04d|gl=underline|w=#bbb",
  rainbow_dash:
    "light||bg=#4d4d4d bg:#fff|err=#fff bg:#c00|hl=bg:#e5e5e5|lnt ln=#7f7f7f|k kc kd kn kr nt ow gh gp gu=#2c5dcd bold|kp o or=#2c5dcd|kt ni ne nb bp m mb mf mh mi il mo=#5918bb bold|na=#2c5dcd italic|nc gl=underline|no sx=#318495|nd nf fm=#ff8000 bold|s sa sb sc dl s2 sh si sr s1=#0c6|sd=#0c6 italic|se ss=#c5060b bold|c ch cm c1=#0080ff italic|cs=#0080ff bold italic|cp cpf=#0080ff|gd=bg:#fcc|ge=italic|gr=#f00|gi=bg:#cfc|go=#aaa|gs=bold|gt=#c5060b|w=#cbcbcb",
  "rose-pine":
    "dark|rose-pine-dawn|bg=#e0def4 bg:#191724|err gd=#eb6f92|hl=bg:#302e39|lnt ln=#7f7f7f|k kc kd kp kr kt ne se=#31748f|kn gu=#c4a7e7|n na ni nl nn py nt nb bp nv vc vg vi vm nf fm=#ebbcba|nc gi=#9ccfd8|no l ld s sa sb sc dl sd s2 sh si sx sr s1 ss m mb mf mh mi il mo=#f6c177|nd o ow or p=#908caa|nx=#e0def4|c ch cm c1 cs cp cpf=#6e6a86|ge=italic|gs=bold",
  "rose-pine-dawn":
    "light|rose-pine|bg=#575279 bg:#faf4ed|err gd=#b4637a|hl=bg:#e1dbd5|lnt ln=#7f7f7f|k kc kd kp kr kt ne se=#286983|kn gu=#907aa9|n na ni nl nn py nt nb bp nv vc vg vi vm nf fm=#d7827e|nc gi=#56949f|no l ld s sa sb sc dl sd s2 sh si sx sr s1 ss m mb mf mh mi il mo=#ea9d34|nd o ow or p=#797593|nx=#575279|c ch cm c1 cs cp cpf=#9893a5|ge=italic|gs=bold",
  "rose-pine-moon":
    "dark||bg=#e0def4 bg:#232136|err gd=#eb6f92|hl=bg:#39374a|lnt ln=#7f7f7f|k kc kd kp kr kt ne se=#3e8fb0|kn gu=#c4a7e7|n na ni nl nn py nt nb bp nv vc vg vi vm nf fm=#ea9a97|nc gi=#9ccfd8|no l ld s sa sb sc dl sd s2 sh si sx sr s1 ss m mb mf mh mi il mo=#f6c177|nd o ow or p=#908caa|nx=#e0def4|c ch cm c1 cs cp cpf=#6e6a86|ge=italic|gs=bold",
  rpgle:
    "light||bg=#272822 bg:#fafafa|err=#960050 bg:#1e0010|hl=bg:#e1e1e1|lnt ln=#7f7f7f|k kc kd kp no=#00a8c8|kn nt o ow or=#f92672|kr=#00f|kt=#800000|n ni nl nn py nb bp nv vc vg vi vm=#111|na nc nd ne nx nf fm=#75af00|l m mb mf mh mi il mo=#ae81ff|ld s sa sb sc dl sd s2 sh si sx sr s1 ss=#d88200|se=#8045ff|p=#f00|c ch cm c1=#75715e|cs=#ffbf00|cp cpf=#2e7d32|ge=italic|gs=bold",
  rrt: "dark||bg=#f8f8f2 bg:#000|hl=bg:#191919|lnt ln=#7c7c79|k kc kd kn kp kr gd=#f00|kt=#ee82ee|no=#7fffd4|nv vc vg vi vm=#eedd82|nf fm=#ff0|s sa sb sc dl sd s2 se sh si sx sr s1=#87ceeb|ss m mb mf mh mi il mo=#f60|c ch cm c1 cs gi=#0f0|cp cpf=#e5e5e5|ge=italic|gh=#ff0 bold|gs=bold|gu=#87ceeb bold",
  "solarized-dark":
    "dark|solarized-light|bg=#93a1a1 bg:#002b36|x kc no ni ne se gh=#cb4b16|hl=bg:#19404a|lnt ln=#495050|k kn kp o ow or cs cp cpf gi=#719e07|kd kr nc nd nt bp nv vc vg vi vm nf fm gu=#268bd2|kt sr gd=#dc322f|na sd sh=#93a1a1|nb=#b58900|s sa sc dl s2 si sx s1 ss m mb mf mh mi il mo=#2aa198|sb c ch cm c1=#586e75|ge=italic|gr=#dc322f bold|gs=bold",
  "solarized-dark256":
    "dark||bg=#8a8a8a bg:#1c1c1c|x kc kn no ni gh=#d75f00|hl=bg:#323232|lnt ln=#454545|k kp ow cs cp cpf gi=#5f8700|kd kr nc nd nt nb bp nv vc vg vi vm nf fm gu=#0087ff|kt se sr gd=#af0000|na=#8a8a8a|ne=#af8700|s sa sc dl sd s2 sh si sx s1 ss m mb mf mh mi il mo=#00afaf|sb c ch cm c1=#4e4e4e|ge=italic|gr=#af0000 bold|gs=bold",
  "solarized-light":
    "light|solarized-dark|bg=#586e75 bg:#fdf6e3|hl=bg:#e3ddcc|lnt ln=#7f7f7f|k kd kp kr ow=#859900|kc kt=#859900 bold|kn=#dc322f bold|n na no nd ni ne nl nn nx py nv vc vg vi vm nf fm=#268bd2|nc nb bp=#cb4b16|nt=#268bd2 bold|l ld s sa sb sc dl sd s2 se sh si sx sr s1 ss=#2aa198|m mb mf mh mi il mo=#2aa198 bold|c ch cm c1 cs cp cpf=#93a1a1 italic|g gd ge gr gh gi go gp gs gu gt gl=#d33682",
  swapoff:
    "dark||bg=#e5e5e5 bg:#000|err=#f00|hl=bg:#191919|lnt ln=#727272|k kc kd kn kp kr kt nb bp=#fff bold|na c ch cm c1 cs=#007f7f|nt gh gs gu=bold|ld m mb mf mh mi il mo=#ff0 bold|s sa sb sc dl sd s2 se sh si sx sr s1 ss=#0ff bold|cp cpf=#0f0 bold|gl=underline",
  tango:
    "light||bg=bg:#f8f8f8|x n nc no nn nx py nv vc vg vi vm nf fm l ld g=#000|err gd=#a40000|hl=bg:#dfdfdf|lnt ln=#7f7f7f|k kc kd kn kp kr kt nt ow=#204a87 bold|na=#c4a000|nd=#5c35cc bold|ni=#ce5c00|ne=#c00 bold|nl=#f57900|nb=#204a87|bp=#3465a4|s sa sb sc dl s2 se sh si sx sr s1 ss=#4e9a06|sd c ch cm c1 cs cp cpf=#8f5902 italic|m mb mf mh mi il mo=#0000cf bold|o or=#ce5c00 bold|p gs=#000 bold|ge go=#000 italic|gr=#ef2929|gh=#000080 bold|gi=#00a000|gp=#8f5902|gu=#800080 bold|gt=#a40000 bold|gl=#000 underline|w=#f8f8f8",
  "tokyonight-day":
    "light|tokyonight-night|bg=#3760bf bg:#e1e2e7|x cl nx vc vg vi vm ld go gp=#3760bf|err gr gt=#c64343|hl=bg:#a1a6c5|lnt ln=#6172b0|k kp kr nt=#9854f1|kc ne nn py m mb mf mh mi il mo=#8c6c3e|kd sa=#9d7cd8|kn ni sr=#007197|kt=#0db9d7|na nf fm dl se=#2e7de9|nc no=#b15c00|nd=#2e7de9 bold|nl nb bp s sb sc s2 si sx s1 ss=#587539|sd sh=#a1a6c5|o ow or=#587539 bold|c ch cm c1 cs cp=#a1a6c5 italic|cpf=#a1a6c5 bold italic|gd=#c64343 bg:#e9e9ed|ge=italic|gh gu=#8c6c3e bold|gi=#587539 bg:#e9e9ed|gs=bold|gl=underline",
  "tokyonight-moon":
    "dark||bg=#c8d3f5 bg:#222436|x cl nx vc vg vi vm ld go gp=#c8d3f5|err gr gt=#c53b53|hl=bg:#444a73|lnt ln=#828bb8|k kd kp kr nt sa=#c099ff|kc ne nn py m mb mf mh mi il mo=#ffc777|kn ni sr=#86e1fc|kt=#4fd6be|na nf fm dl se=#82aaff|nc no=#ff966c|nd=#82aaff bold|nl nb bp s sb sc s2 si sx s1 ss=#c3e88d|sd sh=#444a73|o ow or=#c3e88d bold|c ch cm c1 cs cp=#444a73 italic|cpf=#444a73 bold italic|gd=#c53b53 bg:#1b1d2b|ge=italic|gh gu=#ffc777 bold|gi=#c3e88d bg:#1b1d2b|gs=bold|gl=underline",
  "tokyonight-night":
    "dark|tokyonight-day|bg=#c0caf5 bg:#1a1b26|x cl nx vc vg vi vm ld go gp=#c0caf5|err gr gt=#db4b4b|hl=bg:#414868|lnt ln=#a9b1d6|k kp kr nt=#bb9af7|kc ne nn py m mb mf mh mi il mo=#e0af68|kd sa=#9d7cd8|kn ni sr=#7dcfff|kt=#41a6b5|na nf fm dl se=#7aa2f7|nc no=#ff9e64|nd=#7aa2f7 bold|nl nb bp s sb sc s2 si sx s1 ss=#9ece6a|sd sh=#414868|o ow or=#9ece6a bold|c ch cm c1 cs cp=#414868 italic|cpf=#414868 bold italic|gd=#db4b4b bg:#15161e|ge=italic|gh gu=#e0af68 bold|gi=#9ece6a bg:#15161e|gs=bold|gl=underline",
  "tokyonight-storm":
    "dark||bg=#c0caf5 bg:#1a1b26|x cl nx vc vg vi vm ld go gp=#c0caf5|err gr gt=#db4b4b|hl=bg:#414868|lnt ln=#a9b1d6|k kp kr nt=#bb9af7|kc ne nn py m mb mf mh mi il mo=#e0af68|kd sa=#9d7cd8|kn ni sr=#7dcfff|kt=#41a6b5|na nf fm dl se=#7aa2f7|nc no=#ff9e64|nd=#7aa2f7 bold|nl nb bp s sb sc s2 si sx s1 ss=#9ece6a|sd sh=#414868|o ow or=#9ece6a bold|c ch cm c1 cs cp=#414868 italic|cpf=#414868 bold italic|gd=#db4b4b bg:#15161e|ge=italic|gh gu=#e0af68 bold|gi=#9ece6a bg:#15161e|gs=bold|gl=underline",
  trac: "light||bg=bg:#fff|err=#a61717 bg:#e3d2d2|hl=bg:#e5e5e5|lnt ln=#7f7f7f|k kc kd kn kp kr o ow or gs=bold|kt nc=#458 bold|na no nv vc vg vi vm=#008080|ni=#800080|ne nf fm=#900 bold|nn gp=#555|nt=#000080|nb bp gh=#999|s sa sb sc dl sd s2 se sh si sx s1 ss=#b84|sr=#808000|m mb mf mh mi il mo=#099|c ch cm c1=#998 italic|cs=#999 bold italic|cp cpf=#999 bold|gd=#000 bg:#fdd|ge=italic|gr gt=#a00|gi=#000 bg:#dfd|go=#888|gu=#aaa|gl=underline|w=#bbb",
  vim: "dark||bg=#ccc bg:#000|hl=bg:#191919|lnt ln=#666|k kc kp kr ow=#cdcd00|kd kt gi=#00cd00|kn nb bp m mb mf mh mi il mo=#cd00cd|nc nv vc vg vi vm=#00cdcd|ne=#669 bold|s sa sb sc dl sd s2 se sh si sx sr s1 ss gd=#cd0000|o or=#39c|c ch cm c1 cp cpf=#000080|cs=#cd0000 bold|ge=italic|gr=#f00|gh gp=#000080 bold|go=#888|gs=bold|gu=#800080 bold|gt=#04d|gl=underline",
  vs: "light||bg=bg:#fff|hl=bg:#e5e5e5|lnt ln=#7f7f7f|k kc kd kn kp kr ow cp cpf=#00f|kt nc=#2b91af|s sa sb sc dl sd s2 se sh si sx sr s1 ss=#a31515|c ch cm c1 cs=#008000|ge=italic|gh gp gs gu=bold",
  vulcan:
    "dark||bg=#c9c9c9 bg:#282c34|x ni nn nx gp gt w=#c9c9c9|err ne nl gd=#cf5967|hl=bg:#3d4148|lnt ln=#7f7f7f|k kd kr nb bp cp cpf=#7fbaf5|kc=#cf5967 bg:#43454f|kn kp na nt o ow or=#bc74c4|kt=#57c7ff bold|nc no nd gi=#ecbe7b|nv vm cs=#bc74c4 italic|vc=#57c7ff bold italic|vg=#ecbe7b italic|vi=#57c7ff italic|nf fm ld sb sc sr mb mh mo=#57c7ff|s sa dl sd s2 si sx s1 ss=#82cc6a|se sh m mf mi il p=#56b6c2|c cm c1=#3e4460|ch=#3e4460 italic|ge gl=underline|gr gs=#cf5967 bold|gh=#ecbe7b bold|go=#43454f|gu=#cf5967 italic",
  witchhazel:
    "dark||bg=#f8f8f2 bg:#433e56|err=#960050 bg:#1e0010|hl=bg:#555166|lnt ln=#7f7f7f|k kc kd kp kr kt=#c2ffdf|kn nt o ow or=#ffb8d1|na nc nd ne nf fm=#ceb1ff|no m mb mf mh mi il mo=#c5a3ff|py p=#f8f8f2|bp=#80cbc4|l=#ae81ff|ld=#e6db74|s sa sb sc dl sd s2 se sh si sx sr s1 ss=#1bc5e0|c ch cm c1 cs cp cpf=#b0bec5|gd=#f92672|ge=italic|gi=#a6e22e|gs=bold|gu=#75715e|w=#a8757b",
  xcode:
    "light|xcode-dark|bg=bg:#fff|err n no nd ni ne nl nn nx py nt nv vc vg vi vm nf fm o ow or=#000|hl=bg:#e5e5e5|lnt ln=#7f7f7f|k kc kd kn kp kr kt nb=#a90d91|na=#836c28|nc=#3f6e75|bp=#5b269a|l ld m mb mf mh mi il mo=#1c01ce|s sa sb dl sd s2 se sh si sx sr s1 ss=#c41a16|sc=#2300ce|c ch cm c1 cs=#177500|cp cpf=#633820",
  "xcode-dark":
    "dark|xcode|bg=#fff bg:#1f1f24|err=#960050|hl=bg:#353539|lnt ln=#7f7f7f|k kc kd kn kp kr kt=#fc5fa3|nc=#5dd8ff|nb=#d0a8ff|bp=#a167e6|nv vc vg vi vm nf fm=#41a1c0|s sa sb sc dl sd s2 se sh sx sr s1 ss=#fc6a5d|si p=#fff|m mb mf mh mi il mo=#d0bf69|c ch cm c1=#6c7986|cs=#6c7986 italic|cp cpf=#fd8f3f",
};
