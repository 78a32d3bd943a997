// Of the words that real style sheets hold, those that Hugo colours.

export const CSS_PROPERTIES = `align-content align-items align-self all animation animation-delay animation-direction
  animation-duration animation-iteration-count animation-name animation-range animation-timeline
  animation-timing-function appearance aspect-ratio backface-visibility background background-clip background-color
  background-image background-position background-repeat background-size border border-bottom
  border-bottom-left-radius border-bottom-right-radius border-bottom-style border-bottom-width border-collapse
  border-color border-image border-inline-start border-left border-left-color border-left-style border-left-width
  border-radius border-right border-right-color border-right-style border-right-width border-spacing
  border-start-end-radius border-start-start-radius border-style border-top border-top-color border-top-left-radius
  border-top-right-radius border-top-style border-top-width border-width bottom box-shadow box-sizing clear clip
  clip-path clip-rule color color-scheme column-gap columns contain contain-intrinsic-size container container-type
  content content-visibility counter-increment counter-reset cursor direction display fill fill-opacity fill-rule
  filter flex flex-direction flex-grow flex-shrink flex-wrap float font font-family font-feature-settings font-size
  font-style font-variant font-variant-ligatures font-variant-numeric font-variation-settings font-weight gap grid
  grid-template-columns height hyphens inline-size inset inset-block inset-inline inset-inline-end inset-inline-start
  justify-content justify-items left letter-spacing line-clamp line-height list-style list-style-type margin
  margin-block margin-block-end margin-block-start margin-bottom margin-inline margin-inline-end margin-inline-start
  margin-left margin-right margin-top marker mask mask-image max-height max-width min-height min-width object-fit
  opacity order outline outline-color outline-offset outline-style overflow overflow-wrap overflow-x overflow-y
  overscroll-behavior overscroll-behavior-x padding padding-block padding-bottom padding-inline padding-inline-end
  padding-inline-start padding-left padding-right padding-top page pause perspective position resize rest right rotate
  row-gap running scale scroll-behavior scroll-margin scroll-margin-block scroll-padding-block scrollbar-color
  scrollbar-gutter scrollbar-width tab-size table-layout text-align text-decoration text-decoration-color
  text-decoration-line text-decoration-style text-decoration-thickness text-indent text-justify text-overflow
  text-spacing-trim text-transform text-underline-offset text-wrap top transform transform-origin transition
  transition-delay transition-duration transition-property transition-timing-function translate unicode-bidi
  user-select vertical-align visibility white-space width will-change word-break word-wrap z-index`;

export const CSS_VALUES = `above absolute alias aliceblue all allow-end alternate antiquewhite aqua aquamarine
  auto avoid azure baseline beige below bisque black blanchedalmond block blue blueviolet bold bolder border-box both
  bottom break-word brown burlywood cadetblue capitalize center chartreuse chocolate circle clip clone col-resize
  collapse color column column-reverse compact contain container content-box copy coral cornflowerblue cornsilk cover
  crimson crop cross cyan darkblue darkcyan darken darkgoldenrod darkgreen darkkhaki darkmagenta darkolivegreen
  darkorange darkorchid darkred darksalmon darkseagreen darkslateblue darkturquoise darkviolet dashed decimal deeppink
  deepskyblue default digits disc distribute dodgerblue dotted double ease ease-in ease-in-out ease-out edges ellipsis
  embed end fill firebrick first fixed flex flex-end flex-start floralwhite forestgreen forwards fuchsia gainsboro
  ghostwhite gold goldenrod gray green greenyellow help hidden hide high honeydew horizontal hotpink icon indianred
  indigo infinite inherit initial ink inline inline-block inline-flex inline-table inset inside invert italic ivory
  justify khaki landscape large last lavender lavenderblush lawngreen left lemonchiffon lightblue lightcoral lightcyan
  lighten lighter lightgoldenrodyellow lightgray lightgreen lightpink lightsalmon lightseagreen lightskyblue
  lightsteelblue lightyellow lime limegreen line-through linear linen list-item local ltr magenta mandatory
  manipulation maroon medium mediumaquamarine mediumblue mediumorchid mediumpurple mediumseagreen mediumslateblue
  mediumspringgreen mediumturquoise mediumvioletred middle midnightblue mintcream mistyrose mix moccasin monospace
  move multiply narrower navajowhite navy no-repeat none normal not-allowed nowrap off oldlace olive olivedrab on open
  orange orangered orchid overlay overline padding-box page palegoldenrod palegreen paleturquoise palevioletred
  papayawhip peachpuff peru pink plum pointer portrait powderblue pre pre-line pre-wrap progress purple rebeccapurple
  red relative repeat reverse right rosybrown round row row-reverse royalblue rtl running saddlebrown salmon
  sandybrown sans-serif scale-down screen scroll seagreen seashell serif show sienna silver skyblue slateblue small
  small-caps smaller smooth snow solid space space-around space-between springgreen square start static steelblue
  sticky stretch style table table-cell table-row tan teal text thin thistle to tomato top transparent turquoise under
  underline unset uppercase vertical violet visible wait weight wheat white whitesmoke wrap wrap-reverse yellow
  yellowgreen zoom-in zoom-out`;

export const CSS_FUNCTIONS = `attr blur brightness calc circle contrast counter cubic-bezier drop-shadow ellipse
  gray grayscale hsl hsla hue-rotate image inset invert linear-gradient matrix opacity perspective polygon
  radial-gradient rect repeating-linear-gradient rgb rgba rotate saturate scale scaleX scaleY sepia steps tint
  translate translate3d translateX translateY url`;

export const SCSS_COLOURS = `aliceblue antiquewhite aqua aquamarine azure beige bisque black blanchedalmond blue
  blueviolet brown burlywood cadetblue chartreuse chocolate coral cornflowerblue cornsilk crimson cyan darkblue
  darkcyan darkgoldenrod darkgreen darkkhaki darkmagenta darkolivegreen darkorange darkorchid darkred darksalmon
  darkseagreen darkslateblue darkturquoise darkviolet deeppink deepskyblue dodgerblue firebrick floralwhite
  forestgreen fuchsia gainsboro ghostwhite gold goldenrod gray green greenyellow honeydew hotpink indianred indigo
  ivory khaki lavender lavenderblush lawngreen lemonchiffon lightblue lightcoral lightcyan lightgoldenrodyellow
  lightgray lightgreen lightpink lightsalmon lightseagreen lightskyblue lightsteelblue lightyellow lime limegreen
  linen magenta maroon mediumaquamarine mediumblue mediumorchid mediumpurple mediumseagreen mediumslateblue
  mediumspringgreen mediumturquoise mediumvioletred midnightblue mintcream mistyrose moccasin navajowhite navy oldlace
  olive olivedrab orange orangered orchid palegoldenrod palegreen paleturquoise palevioletred papayawhip peachpuff
  peru pink plum powderblue purple rebeccapurple red rosybrown royalblue saddlebrown salmon sandybrown seagreen
  seashell sienna silver skyblue slateblue snow springgreen steelblue tan teal thistle tomato turquoise violet wheat
  whitesmoke yellow yellowgreen`;

export const SCSS_VALUES = `absolute add alias all allow-end alternate attr auto avoid baseline block blur bold
  bolder border-bottom border-box both bottom break-all break-word brightness button capitalize center checkbox circle
  clear clip clone col-resize collapse color column column-reverse contain content content-box contrast copy cover
  create cubic-bezier current currentcolor dark darken dashed decimal default disc display dotted double drop-shadow
  ease ease-in ease-in-out ease-out element ellipse ellipsis embed emoji end fill first fixed flex flex-end flex-start
  focus forwards from-font grayscale grid help hidden hide horizontal hue-rotate icon ideograph-alpha
  ideograph-numeric image infinite inherit initial inline inline-block inline-flex inline-table inset inside invert
  italic justify keep keep-all large last left legacy light lighten lighter line line-through linear list-item local
  ltr mandatory manipulation math matrix max-content medium menu middle min-content minmax monospace move multiply
  no-repeat none normal not-allowed nowrap opacity open overlay overline padding-box page path persian perspective
  pointer polygon pre pre-line pre-wrap pretty progress punctuation radio rect region relative repeat reverse revert
  right rotate rotate-left rotate-right round row row-reverse rtl running safe sans-serif saturate scale scale-down
  scaleX scaleY screen scroll self-end self-start sepia serif show small small-caps smaller smooth solid space
  space-around space-between space-evenly square stable start static sticky stretch style sub subtract symbols
  system-ui table table-cell table-row tabular-nums text text-bottom textarea textfield thin top transform translate
  translate3d translateX translateY transparent trim-start ui-monospace ui-sans-serif under underline unicode unsafe
  unset uppercase url vertical visible wait weight white width wrap wrap-reverse zoom-in zoom-out`;
