{{- $dateLayout := "Mon, 02 Jan 2006 15:04:05 -0700" }}

{{- $pages := .Pages }}
{{- if .IsHome }}
  {{- $pages = site.RegularPages }}
{{- else if .IsSection }}
  {{- $pages = .RegularPages }}
{{- end }}
{{- if gt site.Config.Services.RSS.Limit 0 }}
  {{- $pages = first site.Config.Services.RSS.Limit $pages }}
{{- end }}

{{- /* RSS names a person by email address, so a name alone is of no use. */}}
{{- $contact := "" }}
{{- $author := site.Params.author }}
{{- if and (reflect.IsMap $author) $author.email }}
  {{- $contact = $author.email }}
  {{- with $author.name }}{{ $contact = printf "%s (%s)" $contact . }}{{ end }}
{{- end }}

{{- $title := site.Title }}
{{- $description := printf "Recent content on %s" $title }}
{{- if and .Title (ne .Title site.Title) }}
  {{- $title = printf "%s on %s" .Title site.Title }}
  {{- $description = printf "Recent content in %s" $title }}
{{- end }}

{{- safeHTML `<?xml version="1.0" encoding="utf-8" standalone="yes"?>` }}
<rss version="2.0" xmlns:atom="http://www.w3.org/2005/Atom">
  <channel>
    {{ transform.XMLEscape $title | printf "<title>%s</title>" | safeHTML }}
    <link>{{ .Permalink }}</link>
    <description>{{ transform.XMLEscape $description | safeHTML }}</description>
    <generator>Deckle</generator>
    <language>{{ site.Language.Locale }}</language>
    {{- with $contact }}
    <managingEditor>{{ . }}</managingEditor>
    <webMaster>{{ . }}</webMaster>
    {{- end }}
    {{- with site.Copyright }}
    <copyright>{{ transform.XMLEscape . | safeHTML }}</copyright>
    {{- end }}
    {{- if not .Date.IsZero }}
    <lastBuildDate>{{ range last 1 $pages.ByLastmod }}{{ .Lastmod.Format $dateLayout | safeHTML }}{{ end }}</lastBuildDate>
    {{- end }}
    {{- with .OutputFormats.Get "rss" }}
    <atom:link href="{{ .Permalink }}" rel="self" {{ printf `type="%s"` .MediaType.Type | safeHTMLAttr }} />
    {{- end }}
    {{- range $pages }}
    <item>
      {{ transform.XMLEscape .Title | printf "<title>%s</title>" | safeHTML }}
      <link>{{ .Permalink }}</link>
      <pubDate>{{ .PublishDate.Format $dateLayout | safeHTML }}</pubDate>
      {{- with $contact }}
      <author>{{ . }}</author>
      {{- end }}
      <guid>{{ .Permalink }}</guid>
      <description>{{ transform.XMLEscape .Summary | safeHTML }}</description>
    </item>
    {{- end }}
  </channel>
</rss>
