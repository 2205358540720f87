<?xml version='1.0' encoding='utf-8'?>
<schedule>
  <generator name="cpsched" />
  <version>2026-12-21 09:50:19</version>
  <conference>
    <title>Conference</title>
    <acronym>conference</acronym>
    <start>2027-06-14</start>
    <end>2027-06-14</end>
    <days>1</days>
    <timeslot_duration>00:20</timeslot_duration>
    <time_zone_name>Europe/Berlin</time_zone_name>
  </conference>
  <day index="1" date="2027-06-14" start="2027-06-14T09:00:00+02:00" end="2027-06-14T15:20:00+02:00">
    <room name="Hall">
      <event id="230095788" guid="28164369-a6f1-5502-b689-2093442d4b2a">
        <date>2027-06-14T09:00:00+02:00</date>
        <start>09:00</start>
        <duration>01:00</duration>
        <room>Hall</room>
        <title>Opening keynote</title>
        <type>break</type>
        <subtitle />
        <persons />
        <track />
        <abstract />
        <description />
        <language />
      </event>
      <event id="938986442" guid="c1cefb6b-b4ad-5a78-9752-d186a824e370">
        <date>2027-06-14T10:00:00+02:00</date>
        <start>10:00</start>
        <duration>00:40</duration>
        <room>Hall</room>
        <title>A survey of root growth</title>
        <track>Roots</track>
        <persons>
          <person id="222536957">Author 1</person>
        </persons>
        <type />
        <abstract />
        <subtitle />
        <description />
        <language />
      </event>
      <event id="1124598653" guid="e1734074-8f3f-590e-bc10-efbe024ebc13">
        <date>2027-06-14T10:40:00+02:00</date>
        <start>10:40</start>
        <duration>00:20</duration>
        <room>Hall</room>
        <title>Roots in clay</title>
        <track>Roots</track>
        <persons>
          <person id="1460520762">Author 2</person>
        </persons>
        <type />
        <abstract />
        <subtitle />
        <description />
        <language />
      </event>
      <event id="2132789255" guid="d28cd809-ecda-518a-bc4b-3224beb95d36">
        <date>2027-06-14T11:30:00+02:00</date>
        <start>11:30</start>
        <duration>00:20</duration>
        <room>Hall</room>
        <title>Roots in sand</title>
        <track>Roots</track>
        <persons>
          <person id="1978643002">Author 4</person>
        </persons>
        <type />
        <abstract />
        <subtitle />
        <description />
        <language />
      </event>
      <event id="440679523" guid="9b078106-2dfc-5b07-9779-b70f5b2359ea">
        <date>2027-06-14T11:50:00+02:00</date>
        <start>11:50</start>
        <duration>00:20</duration>
        <room>Hall</room>
        <title>Roots in winter</title>
        <track>Roots</track>
        <persons>
          <person id="689537233">Author 5</person>
        </persons>
        <type />
        <abstract />
        <subtitle />
        <description />
        <language />
      </event>
      <event id="1539577927" guid="558bfa90-d386-5b9d-8e1f-6adcc50bff8b">
        <date>2027-06-14T12:30:00+02:00</date>
        <start>12:30</start>
        <duration>01:30</duration>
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
      <event id="1254503764" guid="627930b3-1a3c-5bd1-a8be-6fb47c8e6105">
        <date>2027-06-14T14:00:00+02:00</date>
        <start>14:00</start>
        <duration>00:20</duration>
        <room>Hall</room>
        <title>Fungal networks</title>
        <track>Fungi</track>
        <abstract>How far they reach, and what they carry.</abstract>
        <persons>
          <person id="403809033">Author 3</person>
          <person id="1330934950">Author 6</person>
        </persons>
        <type />
        <subtitle />
        <description />
        <language />
      </event>
      <event id="1052060429" guid="0ca46d57-0ac4-5676-9b24-7b74f8376f8f">
        <date>2027-06-14T14:20:00+02:00</date>
        <start>14:20</start>
        <duration>00:20</duration>
        <room>Hall</room>
        <title>Counting spores</title>
        <track>Fungi</track>
        <persons>
          <person id="816715471">Author 7</person>
        </persons>
        <type />
        <abstract />
        <subtitle />
        <description />
        <language />
      </event>
    </room>
    <room name="Seminar room">
      <event id="1501636899" guid="af56379e-3f3c-5494-8382-55855ad96ec9">
        <date>2027-06-14T09:00:00+02:00</date>
        <start>09:00</start>
        <duration>01:00</duration>
        <room>Seminar room</room>
        <title>Opening keynote</title>
        <type>break</type>
        <subtitle />
        <persons />
        <track />
        <abstract />
        <description />
        <language />
      </event>
      <event id="2015155462" guid="be485f1e-0ecd-59ae-8c1c-9996b26b4222">
        <date>2027-06-14T12:30:00+02:00</date>
        <start>12:30</start>
        <duration>01:30</duration>
        <room>Seminar room</room>
        <title>Lunch</title>
        <type>break</type>
        <subtitle />
        <persons />
        <track />
        <abstract />
        <description />
        <language />
      </event>
      <event id="186536511" guid="adc6072f-b5bf-597c-af5e-d6e8e73304f1">
        <date>2027-06-14T14:00:00+02:00</date>
        <start>14:00</start>
        <duration>00:20</duration>
        <room>Seminar room</room>
        <title>Drip irrigation</title>
        <track>Water</track>
        <persons>
          <person id="222536957">Author 1</person>
          <person id="1415411404">Author 8</person>
        </persons>
        <type />
        <abstract />
        <subtitle />
        <description />
        <language />
      </event>
      <event id="303935654" guid="b04d556f-c3ac-5766-80bd-83aa7f86a02d">
        <date>2027-06-14T14:20:00+02:00</date>
        <start>14:20</start>
        <duration>00:20</duration>
        <room>Seminar room</room>
        <title>Dry summers</title>
        <track>Water</track>
        <persons>
          <person id="397134836">Author 9</person>
        </persons>
        <type />
        <abstract />
        <subtitle />
        <description />
        <language />
      </event>
      <event id="1019833915" guid="e12e50da-f560-5c2d-9f4d-aa519f3a21fb">
        <date>2027-06-14T14:40:00+02:00</date>
        <start>14:40</start>
        <duration>00:20</duration>
        <room>Seminar room</room>
        <title>Rain gauges</title>
        <track>Water</track>
        <persons>
          <person id="1840880569">Author 10</person>
        </persons>
        <type />
        <abstract />
        <subtitle />
        <description />
        <language />
      </event>
    </room>
  </day>
</schedule>
