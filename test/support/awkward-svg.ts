/** Uses every part of XML that a careless writer would lose. */
export const AWKWARD_SVG = `<?xml version="1.0" encoding="UTF-8"?>
<!-- before -->
<!DOCTYPE svg [
  <!ENTITY ns "http://www.w3.org/2000/svg">
  <!ENTITY nothing "">
  <!ENTITY dot "<circle r='2'/>">
]>
<svg xmlns="&ns;" xmlns:x="urn:x"
     viewBox="0 0 10 10" >
  <?tool keep me?>
  <style><![CDATA[ a > b { fill: red } ]]></style>
  <rect id="a"   fill="red &amp; &quot;blue&quot;&nothing;" x = '1>0' />
  <g id="group">
    <x:thing x:y="1"></x:thing >
    <text id="words"><tspan>a</tspan> <tspan>b<![CDATA[<]]>&#233;&gt; 🎹</tspan></text>
  </g>
  <g id="dots">&dot;</g>
</svg>
<!-- after -->
`;
