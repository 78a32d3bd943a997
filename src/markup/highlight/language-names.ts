// The names are those that Chroma (https://github.com/alecthomas/chroma, MIT licence) answers to in Hugo 0.169.
// Each group is `grammar=name,name`. With no grammar, code gets Chroma's structure but no colour.

/** Names and aliases, which match in any case. */
export const NAMES = `
=actionscript 3,as3,actionscript3,alloy,ampl,antlr,atl,ballerina,beef,bibtex,bib,blitzbasic,b3d,bplus
=c3,caddyfile,caddy,caddyfile directives,caddyfile-directives,caddyfile-d,caddy-d,cap'n proto,capnp
=cassandra cql,cassandra,cql,ceylon,cfengine3,cf3,cfstatement,cfs,chapel,chpl,cheetah,spitfire,core
=devicetree,dts,dtd,dylan,fennel,fnl,forth,fortranfixed,gas,asm,gemfile.lock,gemfile-lock,gemfilelock
=gemtext,gmi,gmni,gemini,genshi,kid,xml+genshi,xml+kid,genshi html,html+genshi,html+kid,genshi text
=genshitext,gleam,gnuplot,groff,nroff,man
=hare,hexdump,hlb,holyc,hy,hylang,igor,igorpro,iscdhcpd,janet,jsonata,jsonnet,jungle,kakoune,kak
=kakrc,kakscript,kdl,lateralus,ltl,lean4,lean,lighttpd configuration file,lighty,lighttpd,lox,mako
=markless,mess,mason,materialize sql dialect,materialize,mzsql,mcfunction,mcf,meson,meson.build,metal
=microcad,µcad,minizinc,mzn,mlir,modelica,modula-2,modula2,m2,mojo,🔥,monkeyc,moonbit,mbt
=morrowindscript,morrowind,mwscript,myghty,natural,ndisasm,newspeak,nu,onesenterprise,ones,1s
=1s:enterprise,openedge abl,openedge,abl,progress,openedgeabl,openscad,org mode,org,orgmode
=pacmanconf,pig,pkgconfig,plaintext,text,plain,no-highlight,plutus core,plutus-core,plc,pony
=postscript,postscr,povray,pov,promela,protocol buffer text format,txtpb,prql,ragel,raku,perl6,pl6
=reg,registry,rexx,arexx,rgbds assembly,rgbasm,ring,rpgle,sqlrpgle,rpg iv,rpmspec,spec,scdoc,scilab
=sed,gsed,ssed,sieve,snbt,snobol,sourcepawn,sp,spade,squidconf,squid.conf,squid,stas,tablegen,tal
=uxntal,tasm,termcap,terminfo,thrift,tradingview,tv,turing,typoscriptcssdata,typoscripthtmldata,typst
=ucode,v shell,vsh,vshell,vhs,tape,cassette,wdte,webvtt,vtt,whiley,xorg,xorg.conf,z80 assembly,z80|=zed|abap=abap
abnf=abnf|actionscript=actionscript,as|ada=ada,ada95,ada2005|agda=agda|al=al|apacheconf=apacheconf,aconf,apache
apl=apl|applescript=applescript|aql=arangodb aql,aql|arduino=arduino|armasm=armasm|arturo=arturo,art
autohotkey=autohotkey,ahk|autoit=autoit|awk=awk,gawk,mawk,nawk|bash=bash,sh,ksh,zsh,shell,fish,fishshell,tcsh,csh
basic=qbasic,basic|batch=batchfile,bat,batch,dosbatch,winbatch|bicep=bicep|bnf=bnf|bqn=bqn|brainfuck=brainfuck,bf|c=c
chaiscript=chaiscript,chai|clojure=clojure,clj,edn|cmake=cmake|cobol=cobol
coffeescript=coffeescript,coffee-script,coffee|coq=coq|cpp=c++,cpp|crystal=crystal,cr|csharp=c#,csharp|css=css
csv=csv|cue=cue|d=d|dart=dart|dax=dax|diff=diff,udiff|django=django/jinja,django,jinja|dns-zone-file=dns,zone,bind
docker=docker,dockerfile,containerfile|ebnf=ebnf|elixir=elixir,ex,exs|elm=elm|erb=erb,html+erb,html+ruby,rhtml
erlang=erlang|factor=factor|fortran=fortran,f90|fsharp=fsharp|gdscript=gdscript,gd,gdscript3,gd3
gettext=gettext,pot,po|gherkin=gherkin,cucumber|glsl=glsl|go=go,golang,templ|graphql=graphql,graphqls,gql
groovy=groovy|handlebars=handlebars,hbs|haskell=haskell,hs|haxe=haxe,hx,hxsl|hcl=hcl|terraform=terraform,tf|hlsl=hlsl|http=http
idris=idris,idr|ini=desktop file,desktop,desktop_entry,ini,cfg,dosini|io=io|j=j|java=java|javascript=javascript,js
json=json,jsonl|jsx=react,jsx|julia=julia,jl|kotlin=kotlin|latex=tex,latex|lilypond=lilypond
lisp=common lisp,common-lisp,cl,lisp|emacsLisp=emacslisp,emacs,elisp,emacs-lisp|llvm=llvm|lua=lua,luau
makefile=makefile,make,mf,bsdmake|markdown=markdown,md,mkd
go-html=go html template,go-html-template|go-text=go template,go-template,go text template,go-text-template
html=angular2,ng2,html,svelte|vue=vue,vuejs|xml=xml|matlab=matlab,octave
moonscript=moonscript,moon|nasm=nasm|nginx=nginx configuration file,nginx|nim=nim,nimrod|nix=nix,nixos
nsis=nsis,nsi,nsh|objectivec=objective-c,objectivec,obj-c,objc|ocaml=ocaml|odin=odin|pascal=objectpascal|perl=perl,pl
php=php,php3,php4,php5,phtml|powerquery=powerquery,pq|powershell=powershell,posh,ps1,psm1,psd1,pwsh|prolog=prolog
promql=promql|properties=properties,java-properties|protobuf=protocol buffer,protobuf,proto|psl=psl|puppet=puppet
python=cython,pyx,pyrex,python,py,sage,python3,py3,starlark,python 2,python2,py2|qml=qml,qbs|r=r,splus,s
racket=racket,rkt|reason=reasonml,reason|rego=rego|rest=restructuredtext,rst,rest|ruby=ruby,rb,duby|rust=rust,rs
sas=sas|sass=sass|scala=scala|scheme=scheme,scm|scss=scss
session=bash session,bash-session,console,shell-session|smali=smali|smalltalk=smalltalk,squeak,st|smarty=smarty
sml=standard ml,sml|solidity=solidity,sol|sparql=sparql
mysql=mysql,mariadb|sql=pl/pgsql,plpgsql,postgresql sql dialect,postgresql,postgres,sql,transact-sql,tsql|sql=t-sql
stylus=stylus|swift=swift|systemd=systemd|tcl=tcl|toml=toml|typescript=tsx|turtle=turtle|twig=twig|typescript=typescript,ts
typoscript=typoscript|v=v,vlang|vala=vala,vapi|vbnet=vb.net,vbnet|verilog=systemverilog,sv,verilog|vhdl=vhdl
vim=viml,vim|wasm=webassembly text format,wast,wat|wgsl=webgpu shading language,wgsl|wolfram=mathematica,mma,nb
yaml=yaml,yaml+jinja,salt,sls,ansible|yang=yang|zig=zig`;

/** File names and extensions, which match only as written. */
export const FILE_NAMES = `
=als,mod,run,bal,bb,decls,c3i,c3t,cf,tmpl,spt,dtsi,dyl,intr,frt,fth,f,F,plot,plt,gotmpl,go.tmpl,1,2,3
=4,5,6,7,8,9,1p,3pm,ha,HC,hc,HH,hc.z,HC.Z,ipf,dhcpd.conf,jdn,libsonnet,mao,mhtml,mc,mi,autohandler
=dhandler,meson.options,meson_options.txt,ucad,mcad,dzn,fzn,mo,def,myt,autodelegate,NSN,NSP,NSS,NSG
=NSL,NSA,NSM,NSC,NS7,ns2,EPF,epf,ERF,erf,p,cls,w,i,scad,pacman.conf,pc,txt,ps,eps,epsf,epsi,pfa,t42
=pml,prom,prm,pr,textproto,textpb,pbtxt,rakumod,rakutest,rakudoc,p6,pm6,6pl,nqp,rex,rx,rh,rform,scd
=sci,sce,tst,siv,td,termcap.src,terminfo.src,tu,typ,uc|ada=adb,ads|al=dal
apacheconf=.htaccess,apache.conf,apache2.conf|arduino=ino|autohotkey=ahkl|autoit=au3
bash=ebuild,eclass,.env,env,exheres-0,exlib,zshrc,.bashrc,bashrc,.zshrc,APKBUILD,PKGBUILD,load|basic=BAS,bas
batch=cmd|brainfuck=b|c=h,idc,xbm,xpm|cmake=CMakeLists.txt|cobol=cob,COB,cpy,CPY|cpp=hpp,h++,cc,hh,cxx,hxx,H,cp,tpp
csharp=cs|d=di|diff=patch|elixir=eex|erlang=erl,hrl,es,escript|fortran=f03,f95,F03,F95|fsharp=fs,fsi
gherkin=feature,FEATURE|glsl=vert,frag,geo|groovy=gradle|hlsl=hlsli,cginc,fx,fxh
ini=inf,service,socket,container,network,build,pod,kube,volume,image,.gitconfig,.editorconfig|ini=pylintrc,.pylintrc
j=ijs|javascript=jsm,mjs,cjs|json=jsonc,json5,avsc,.luaurc|kotlin=kt,kts|latex=aux,toc|lilypond=ly|emacsLisp=el|llvm=ll
lua=wlua|makefile=mak,mk,GNUmakefile,BSDmakefile,Justfile,justfile,.justfile
html=htm,xhtml|xml=xslt,xsl,rss,xsd,wsdl,wsf,svg,qrc,csproj,vcxproj,fsproj|nginx=nginx.conf|ocaml=ml,mli,mll,mly
pascal=pas,pp,inc,dpr,dpk,lpr,lpk|perl=pm,t|prolog=ecl,pro|psl=TRIG,PROC
python=pxd,pxi,pyi,pyw,jy,sc,SConstruct,SConscript,bzl,BUCK,BUILD,BUILD.bazel,WORKSPACE
python=WORKSPACE.bzlmod,WORKSPACE.bazel,MODULE.bazel,REPO.bazel,star,tac|r=.Rhistory,.Rprofile,.Renviron
racket=rktd,rktl|reason=re,rei
ruby=rbw,Rakefile,rake,gemspec,rbx,Gemfile,gemfile,Vagrantfile,Appraisals,.pryrc,json.jbuilder|rust=rs.in|scheme=ss
session=sh-session|smarty=tpl|sml=sig,fun|sparql=rq|stylus=styl
systemd=automount,device,dnssd,link,mount,netdev,path,scope,slice,swap,target,timer|tcl=rvt
toml=Pipfile,poetry.lock,uv.lock|turtle=ttl|typescript=mts,cts|v=vv,v.mod|vbnet=vb|verilog=svh|vhdl=vhd
vim=.vimrc,.exrc,.gvimrc,_vimrc,_exrc,_gvimrc,vimrc,gvimrc|wolfram=cdf,m,ma,mt,mx,nbp,wl|yaml=yml|zig=zon`;
