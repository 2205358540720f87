<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE tv SYSTEM "xmltv.dtd">
<tv>
  <channel id="news.example"><display-name>Town News</display-name></channel>
  <channel id="sport.example"><display-name>Arena</display-name></channel>
  <channel id="nature.example"><display-name>Wild Hour</display-name></channel>
  <channel id="music.example"><display-name>Café Music</display-name></channel>
  <programme start="20270514160000 +0200" stop="20270514170000 +0200" channel="news.example">
    <title>Headlines</title><category>News</category>
  </programme>
  <programme start="20270514170000 +0200" stop="20270514173000 +0200" channel="news.example">
    <title>Night Desk</title><category>News</category>
  </programme>
  <programme start="20270514173000 +0200" stop="20270514183000 +0200" channel="news.example">
    <title>How Bridges Stand</title><category>Documentary</category>
  </programme>
  <programme start="20270514183000 +0200" stop="20270514193000 +0200" channel="news.example">
    <title>Night Desk</title><category>News</category>
  </programme>
  <programme start="20270514193000 +0200" stop="20270514200000 +0200" channel="news.example">
    <title>The Region Today</title><category>News</category>
  </programme>
  <programme start="20270514200000 +0200" stop="20270514213000 +0200" channel="news.example">
    <title>How Bridges Stand</title><category>Documentary</category>
  </programme>
  <programme start="20270514213000 +0200" stop="20270514223000 +0200" channel="news.example">
    <title>The Region Today</title><category>News</category>
  </programme>
  <programme start="20270514223000 +0200" stop="20270515000000 +0200" channel="news.example">
    <title>Night Desk</title><category>News</category>
  </programme>
  <programme start="20270515000000 +0200" stop="20270515003000 +0200" channel="news.example">
    <title>World Report</title><category>News</category>
  </programme>
  <programme start="20270515003000 +0200" stop="20270515010000 +0200" channel="news.example">
    <title>How Bridges Stand</title><category>Documentary</category>
  </programme>
  <programme start="20270515010000 +0200" stop="20270515013000 +0200" channel="news.example">
    <title>Night Desk</title><category>News</category>
  </programme>
  <programme start="20270514160000 +0200" stop="20270514173000 +0200" channel="sport.example">
    <title>Track &amp; Field</title><category>Sports</category>
  </programme>
  <programme start="20270514173000 +0200" stop="20270514180000 +0200" channel="sport.example">
    <title>Match Review</title><category>Sports</category>
  </programme>
  <programme start="20270514180000 +0200" stop="20270514190000 +0200" channel="sport.example">
    <title>Track &amp; Field</title><category>Sports</category>
  </programme>
  <programme start="20270514190000 +0200" stop="20270514200000 +0200" channel="sport.example">
    <title>Road Cycling</title><category>Sports</category>
  </programme>
  <programme start="20270514200000 +0200" stop="20270514210000 +0200" channel="sport.example">
    <title>Match Review</title><category>Sports</category>
  </programme>
  <programme start="20270514210000 +0200" stop="20270514220000 +0200" channel="sport.example">
    <title>Cup Football</title><category>Sports</category>
  </programme>
  <programme start="20270514220000 +0200" stop="20270514230000 +0200" channel="sport.example">
    <title>Match Review</title><category>Sports</category>
  </programme>
  <programme start="20270514230000 +0200" stop="20270515003000 +0200" channel="sport.example">
    <title>Track &amp; Field</title><category>Sports</category>
  </programme>
  <programme start="20270515003000 +0200" stop="20270515020000 +0200" channel="sport.example">
    <title>Cup Football</title><category>Sports</category>
  </programme>
  <programme start="20270514160000 +0200" stop="20270514170000 +0200" channel="nature.example">
    <title>Owls at Dusk</title><category>Documentary</category>
  </programme>
  <programme start="20270514170000 +0200" stop="20270514173000 +0200" channel="nature.example">
    <title>Camp Kitchen</title><category>Cooking</category>
  </programme>
  <programme start="20270514173000 +0200" stop="20270514183000 +0200" channel="nature.example">
    <title>Owls at Dusk</title><category>Documentary</category>
  </programme>
  <programme start="20270514183000 +0200" stop="20270514200000 +0200" channel="nature.example">
    <title>Camp Kitchen</title><category>Cooking</category>
  </programme>
  <programme start="20270514200000 +0200" stop="20270514204500 +0200" channel="nature.example">
    <title>Owls at Dusk</title><category>Documentary</category>
  </programme>
  <programme start="20270514204500 +0200" stop="20270514213000 +0200" channel="nature.example">
    <title>Rivers</title><category>Documentary</category>
  </programme>
  <programme start="20270514213000 +0200" stop="20270514223000 +0200" channel="nature.example">
    <title>Camp Kitchen</title><category>Cooking</category>
  </programme>
  <programme start="20270514223000 +0200" stop="20270514233000 +0200" channel="nature.example">
    <title>Rivers</title><category>Documentary</category>
  </programme>
  <programme start="20270514233000 +0200" stop="20270515000000 +0200" channel="nature.example">
    <title>Camp Kitchen</title><category>Cooking</category>
  </programme>
  <programme start="20270515000000 +0200" stop="20270515004500 +0200" channel="nature.example">
    <title>The Deep</title><category>Documentary</category>
  </programme>
  <programme start="20270515004500 +0200" stop="20270515021500 +0200" channel="nature.example">
    <title>Owls at Dusk</title><category>Documentary</category>
  </programme>
  <programme start="20270514160000 +0200" stop="20270514173000 +0200" channel="music.example">
    <title>Slow Records</title><category>Music</category>
  </programme>
  <programme start="20270514173000 +0200" stop="20270514181500 +0200" channel="music.example">
    <title>Live from the Park</title><category>Music</category>
  </programme>
  <programme start="20270514181500 +0200" stop="20270514191500 +0200" channel="music.example">
    <title>Slow Records</title><category>Music</category>
  </programme>
  <programme start="20270514191500 +0200" stop="20270514200000 +0200" channel="music.example">
    <title>Name the Tune</title><category>Quiz</category>
  </programme>
  <programme start="20270514200000 +0200" stop="20270514203000 +0200" channel="music.example">
    <title>Jazz Club</title><category>Music</category>
  </programme>
  <programme start="20270514203000 +0200" stop="20270514211500 +0200" channel="music.example">
    <title>Name the Tune</title><category>Quiz</category>
  </programme>
  <programme start="20270514211500 +0200" stop="20270514224500 +0200" channel="music.example">
    <title>Slow Records</title><category>Music</category>
  </programme>
  <programme start="20270514224500 +0200" stop="20270514234500 +0200" channel="music.example">
    <title>Live from the Park</title><category>Music</category>
  </programme>
  <programme start="20270514234500 +0200" stop="20270515001500 +0200" channel="music.example">
    <title>Slow Records</title><category>Music</category>
  </programme>
  <programme start="20270515001500 +0200" stop="20270515011500 +0200" channel="music.example">
    <title>Live from the Park</title><category>Music</category>
  </programme>
  <programme start="20270515011500 +0200" stop="20270515014500 +0200" channel="music.example">
    <title>Jazz Club</title><category>Music</category>
  </programme>
</tv>
