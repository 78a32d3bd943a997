// Of the words that real SQL holds, those that Hugo colours.

export const SQL_WORDS = {
  k: `abs access ada add admin after aggregate alias all alter analyse analyze and any are as asc at authorization
    avg before begin between both by c cache call called cardinality cascade cascaded case cast chain char_length
    check checked class close cluster collate collation collation_name column column_name comment commit committed
    connect connection constraint constraint_name constraints constructor contains continue conversion convert copy
    count create createdb createuser cross cube current current_date current_time current_timestamp current_user
    cursor cycle data database day deallocate declare default defaults deferred defined definer delete delimiter
    delimiters desc describe deterministic distinct do domain drop each else elsif encrypted end escape every except
    exception exclusive exec execute exists explain external false fetch final first for force foreign found from full
    function g general generated global goto grant group handler having host identity if ignore ilike immediate
    immutable in including increment index inner inout input insert instantiable intersect into invoker is isnull
    isolation iterate join key language large last leading left length level like limit load local location lock lower
    map match max maxvalue min minute minvalue mod mode modifies modify month more move names national natural nchar
    new next no nocreatedb none not nothing notnull null nullable nullif object of off offset old on only open
    operator option options or order out outer overlaps overriding owner parameter parameters partial pascal position
    precision prefix prepare primary prior privileges procedure public read reads recursive ref references referencing
    reindex rename repeatable replace reset restart restrict result return returns revoke right role rollback rollup
    routine row row_count rows rule schema schema_name second security select self serializable session set setof
    share show similar simple size some source specific sql sqlcode sqlexception sqlstate stable start state statement
    static statistics storage strict substring sum symmetric system system_user table table_name temporary than then
    timestamp timezone_hour timezone_minute to trailing transaction trigger trigger_name trim true truncate trusted
    type uncommitted under union unique unknown unnest until update usage user using vacuum valid values variable
    verbose version view when where with without work write year zone`,
  nb: `array bigint binary bit blob boolean char character date dec decimal float int int8 integer interval number
    numeric real serial smallint text varchar varying`,
};

export const MYSQL_WORDS = {
  k: `add all alter analyze and as asc before between binary both by call cascade case change character check collate
    column condition constraint continue convert create cross current_date current_time current_timestamp current_user
    cursor database databases declare default delayed delete desc describe deterministic distinct distinctrow div drop
    dual each else enclosed escaped exists exit explain fetch float4 float8 flush for force foreign from grant group
    having identified if ignore in index infile inner inout insert int2 int4 int8 interval into is iterate join key
    keys kill leading leave left like limit lines load lock long loop match mod modifies natural not on optimize
    option or order out outer outfile precision primary privileges procedure purge read reads references regexp
    release rename repeat replace require restrict return revoke right rlike schema schemas select separator show
    soname specific sql sqlexception sqlstate starting table terminated then to trailing trigger union unique unlock
    unsigned update usage use user using values varying when where while with write xor`,
  kp: `auto_increment charset engine tables`,
  kt: `bigint bit blob bool char date datetime dec decimal double enum float int integer longtext mediumint mediumtext
    numeric real set smallint text time timestamp tinyint varchar year`,
  no: `false null true`,
};
