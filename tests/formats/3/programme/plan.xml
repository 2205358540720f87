<?xml version='1.0' encoding='utf-8'?>
<schedule>
  <generator name="cpsched" />
  <version>2026-12-20 10:24:54</version>
  <conference>
    <title>Conference</title>
    <acronym>conference</acronym>
    <start>2027-06-10</start>
    <end>2027-06-11</end>
    <days>2</days>
    <timeslot_duration>00:05</timeslot_duration>
    <time_zone_name>Europe/Berlin</time_zone_name>
  </conference>
  <day index="1" date="2027-06-10" start="2027-06-10T09:30:00+02:00" end="2027-06-10T21:00:00+02:00">
    <room name="Hall">
      <event id="750851035" guid="2c3ca2ab-9fd2-5b1e-aa82-233cf68e4b86">
        <date>2027-06-10T09:30:00+02:00</date>
        <start>09:30</start>
        <duration>00:10</duration>
        <room>Hall</room>
        <title>Welcome</title>
        <track />
        <language>en</language>
        <persons>
          <person id="1969699658">Speaker 1</person>
        </persons>
        <type />
        <abstract />
        <subtitle />
        <description />
      </event>
      <event id="2031534009" guid="51f65d37-17d3-5f95-904e-ec0e69787f88">
        <date>2027-06-10T09:40:00+02:00</date>
        <start>09:40</start>
        <duration>00:40</duration>
        <room>Hall</room>
        <title>Soil is alive</title>
        <track />
        <subtitle>A first look</subtitle>
        <language>en</language>
        <abstract>What lives in a handful of earth.</abstract>
        <recording>
          <license>CC BY 4.0</license>
          <optout>false</optout>
        </recording>
        <url>https://example.org/soil</url>
        <links>
          <link href="https://example.org/soil">https://example.org/soil</link>
        </links>
        <persons>
          <person id="1942879849">Speaker 2</person>
        </persons>
        <type />
        <description />
      </event>
      <event id="1908345495" guid="1ec7bf6f-e9de-57f6-a829-10ff83b58d3c">
        <date>2027-06-10T10:30:00+02:00</date>
        <start>10:30</start>
        <duration>00:25</duration>
        <room>Hall</room>
        <title>Hostas</title>
        <track>Shade</track>
        <language>en</language>
        <persons>
          <person id="159169416">Speaker 7</person>
        </persons>
        <type />
        <abstract />
        <subtitle />
        <description />
      </event>
      <event id="1712715186" guid="f32b01b0-bf93-5ad8-b882-1149dd6c5a26">
        <date>2027-06-10T11:00:00+02:00</date>
        <start>11:00</start>
        <duration>00:30</duration>
        <room>Hall</room>
        <title>Coffee</title>
        <type>break</type>
        <subtitle />
        <persons />
        <track />
        <abstract />
        <description />
        <language />
      </event>
      <event id="1720032086" guid="94fff9db-d639-5594-bd36-b2786b33112a">
        <date>2027-06-10T11:30:00+02:00</date>
        <start>11:30</start>
        <duration>00:25</duration>
        <room>Hall</room>
        <title>Ferns</title>
        <track>Shade</track>
        <language>en</language>
        <persons>
          <person id="745433756">Speaker 6</person>
        </persons>
        <type />
        <abstract />
        <subtitle />
        <description />
      </event>
      <event id="864644857" guid="fc43deff-45f9-56a7-9c97-7a40005627d0">
        <date>2027-06-10T12:00:00+02:00</date>
        <start>12:00</start>
        <duration>00:25</duration>
        <room>Hall</room>
        <title>Moss</title>
        <track>Shade</track>
        <language>en</language>
        <abstract>Why moss matters.</abstract>
        <url>https://example.org/moss</url>
        <links>
          <link href="https://example.org/moss">https://example.org/moss</link>
        </links>
        <persons>
          <person id="854706865">Speaker 5</person>
          <person id="1188168374">Speaker 4</person>
        </persons>
        <type />
        <subtitle />
        <description />
      </event>
      <event id="1469999555" guid="78d352e0-270f-5f0b-919f-b6ca5186e8f7">
        <date>2027-06-10T12:30:00+02:00</date>
        <start>12:30</start>
        <duration>01:00</duration>
        <room>Hall</room>
        <title>Lunch</title>
        <type>break</type>
        <subtitle />
        <persons />
        <track />
        <abstract />
        <description />
        <language />
      </event>
      <event id="191692135" guid="7001c052-5c75-5eb0-94e6-2f096fbd21f7">
        <date>2027-06-10T13:30:00+02:00</date>
        <start>13:30</start>
        <duration>00:55</duration>
        <room>Hall</room>
        <title>Woodland edges</title>
        <track>Shade</track>
        <language>en</language>
        <persons>
          <person id="1188168374">Speaker 4</person>
        </persons>
        <type />
        <abstract />
        <subtitle />
        <description />
      </event>
      <event id="997456415" guid="fc8160a9-7493-5128-a9b0-0fdcb1bb9067">
        <date>2027-06-10T19:00:00+02:00</date>
        <start>19:00</start>
        <duration>02:00</duration>
        <room>Hall</room>
        <title>Dinner</title>
        <type>break</type>
        <subtitle>The orchard</subtitle>
        <persons />
        <track />
        <abstract />
        <description />
        <language />
      </event>
    </room>
    <room name="Shed">
      <event id="1409455045" guid="f9afb883-1993-5977-b429-fcb6b7e37050">
        <date>2027-06-10T11:00:00+02:00</date>
        <start>11:00</start>
        <duration>00:30</duration>
        <room>Shed</room>
        <title>Coffee</title>
        <type>break</type>
        <subtitle />
        <persons />
        <track />
        <abstract />
        <description />
        <language />
      </event>
      <event id="936009382" guid="c4cb537e-e82c-5fa7-83af-5965695f9139">
        <date>2027-06-10T12:30:00+02:00</date>
        <start>12:30</start>
        <duration>01:00</duration>
        <room>Shed</room>
        <title>Lunch</title>
        <type>break</type>
        <subtitle />
        <persons />
        <track />
        <abstract />
        <description />
        <language />
      </event>
      <event id="1450699811" guid="c5df3299-9700-5700-9d79-93d19089d3a4">
        <date>2027-06-10T13:30:00+02:00</date>
        <start>13:30</start>
        <duration>01:25</duration>
        <room>Shed</room>
        <title>Grafting</title>
        <track />
        <language>en</language>
        <persons>
          <person id="1653676104">Speaker 11</person>
        </persons>
        <type />
        <abstract />
        <subtitle />
        <description />
      </event>
      <event id="1277145348" guid="7d8adfe2-1b3a-5c11-af1d-caf494a3abbb">
        <date>2027-06-10T19:00:00+02:00</date>
        <start>19:00</start>
        <duration>02:00</duration>
        <room>Shed</room>
        <title>Dinner</title>
        <type>break</type>
        <subtitle>The orchard</subtitle>
        <persons />
        <track />
        <abstract />
        <description />
        <language />
      </event>
    </room>
  </day>
  <day index="2" date="2027-06-11" start="2027-06-11T09:30:00+02:00" end="2027-06-11T15:00:00+02:00">
    <room name="Hall">
      <event id="1596476045" guid="15f12ab7-c5e7-5119-a321-b23d51be4bec">
        <date>2027-06-11T09:30:00+02:00</date>
        <start>09:30</start>
        <duration>00:40</duration>
        <room>Hall</room>
        <title>Rain on the roof</title>
        <track />
        <language>en</language>
        <abstract>Keeping water for a dry summer.</abstract>
        <recording>
          <license />
          <optout>true</optout>
        </recording>
        <persons>
          <person id="382916337">Speaker 3</person>
        </persons>
        <type />
        <subtitle />
        <description />
      </event>
      <event id="1960733288" guid="3ade5715-c1c4-5cb3-a5a9-1dca4b880353">
        <date>2027-06-11T10:30:00+02:00</date>
        <start>10:30</start>
        <duration>00:25</duration>
        <room>Hall</room>
        <title>Herbs in pots</title>
        <track>Kitchen</track>
        <language>en</language>
        <persons>
          <person id="1271323909">Speaker 8</person>
        </persons>
        <type />
        <abstract />
        <subtitle />
        <description />
      </event>
      <event id="1060403013" guid="3158a5a3-47ae-5353-8e45-d668792a5008">
        <date>2027-06-11T11:00:00+02:00</date>
        <start>11:00</start>
        <duration>00:30</duration>
        <room>Hall</room>
        <title>Coffee</title>
        <type>break</type>
        <subtitle />
        <persons />
        <track />
        <abstract />
        <description />
        <language />
      </event>
      <event id="1851535145" guid="81cf0452-0d36-5d24-9ed4-11f96d62740b">
        <date>2027-06-11T11:30:00+02:00</date>
        <start>11:30</start>
        <duration>00:55</duration>
        <room>Hall</room>
        <title>Winter salads</title>
        <track>Kitchen</track>
        <language>en</language>
        <persons>
          <person id="965221294">Speaker 9</person>
        </persons>
        <type />
        <abstract />
        <subtitle />
        <description />
      </event>
      <event id="862883224" guid="2c2a05a1-5330-5f65-9f99-0153c62ae04c">
        <date>2027-06-11T12:30:00+02:00</date>
        <start>12:30</start>
        <duration>01:00</duration>
        <room>Hall</room>
        <title>Lunch</title>
        <type>break</type>
        <subtitle />
        <persons />
        <track />
        <abstract />
        <description />
        <language />
      </event>
      <event id="1262635297" guid="adcf0214-24e4-5f4a-8c50-3ff430983b62">
        <date>2027-06-11T13:30:00+02:00</date>
        <start>13:30</start>
        <duration>00:25</duration>
        <room>Hall</room>
        <title>Beans</title>
        <track>Kitchen</track>
        <language>en</language>
        <persons>
          <person id="1271323909">Speaker 8</person>
        </persons>
        <type />
        <abstract />
        <subtitle />
        <description />
      </event>
      <event id="35992947" guid="78b3a41b-6109-57ca-a7d8-afe4e8b1559b">
        <date>2027-06-11T14:00:00+02:00</date>
        <start>14:00</start>
        <duration>00:25</duration>
        <room>Hall</room>
        <title>Saving seed</title>
        <track>Kitchen</track>
        <language>en</language>
        <persons>
          <person id="355145613">Speaker 10</person>
        </persons>
        <type />
        <abstract />
        <subtitle />
        <description />
      </event>
      <event id="991829727" guid="7ff546dc-e735-5aa9-9ad2-b7e668f90d7c">
        <date>2027-06-11T14:30:00+02:00</date>
        <start>14:30</start>
        <duration>00:03</duration>
        <room>Hall</room>
        <title>Bees</title>
        <track />
        <language>en</language>
        <persons>
          <person id="1784380523">Speaker 12</person>
        </persons>
        <type />
        <abstract />
        <subtitle />
        <description />
      </event>
      <event id="146240870" guid="5f73848b-4cf2-5f83-b2f4-6e007368f6f5">
        <date>2027-06-11T14:33:00+02:00</date>
        <start>14:33</start>
        <duration>00:05</duration>
        <room>Hall</room>
        <title>Worms</title>
        <track />
        <language>en</language>
        <persons>
          <person id="1576826791">Speaker 13</person>
        </persons>
        <type />
        <abstract />
        <subtitle />
        <description />
      </event>
      <event id="829546260" guid="7238b0a6-ae8a-5c48-ad4e-29268ae69667">
        <date>2027-06-11T14:38:00+02:00</date>
        <start>14:38</start>
        <duration>00:04</duration>
        <room>Hall</room>
        <title>Slugs</title>
        <track />
        <language>en</language>
        <persons>
          <person id="1236737389">Speaker 14</person>
        </persons>
        <type />
        <abstract />
        <subtitle />
        <description />
      </event>
      <event id="1461772506" guid="975a6331-3771-5028-a30d-0ade786e70e7">
        <date>2027-06-11T14:42:00+02:00</date>
        <start>14:42</start>
        <duration>00:05</duration>
        <room>Hall</room>
        <title>Ants</title>
        <track />
        <language>en</language>
        <persons>
          <person id="1784380523">Speaker 12</person>
        </persons>
        <type />
        <abstract />
        <subtitle />
        <description />
      </event>
      <event id="302460798" guid="7bf3ed5b-cd44-5e72-8fb9-42375de3c65e">
        <date>2027-06-11T14:50:00+02:00</date>
        <start>14:50</start>
        <duration>00:10</duration>
        <room>Hall</room>
        <title>Goodbye</title>
        <track />
        <language>en</language>
        <persons>
          <person id="1969699658">Speaker 1</person>
        </persons>
        <type />
        <abstract />
        <subtitle />
        <description />
      </event>
    </room>
    <room name="Shed">
      <event id="325242462" guid="14fd6e3d-bf7a-5a74-af77-6e3b0e9f1625">
        <date>2027-06-11T09:30:00+02:00</date>
        <start>09:30</start>
        <duration>01:25</duration>
        <room>Shed</room>
        <title>Grafting</title>
        <track />
        <language>en</language>
        <persons>
          <person id="1653676104">Speaker 11</person>
        </persons>
        <type />
        <abstract />
        <subtitle />
        <description />
      </event>
      <event id="465680462" guid="c0cba48e-8f01-5817-a33e-873a92e224f9">
        <date>2027-06-11T11:00:00+02:00</date>
        <start>11:00</start>
        <duration>00:30</duration>
        <room>Shed</room>
        <title>Coffee</title>
        <type>break</type>
        <subtitle />
        <persons />
        <track />
        <abstract />
        <description />
        <language />
      </event>
      <event id="423947262" guid="1066bcae-c3e1-5340-b388-08371f79a915">
        <date>2027-06-11T12:30:00+02:00</date>
        <start>12:30</start>
        <duration>01:00</duration>
        <room>Shed</room>
        <title>Lunch</title>
        <type>break</type>
        <subtitle />
        <persons />
        <track />
        <abstract />
        <description />
        <language />
      </event>
    </room>
  </day>
</schedule>
