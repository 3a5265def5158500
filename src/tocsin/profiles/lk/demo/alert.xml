<?xml version="1.0" encoding="UTF-8"?>
<alert xmlns="urn:oasis:names:tc:emergency:cap:1.1">
  <identifier>demo</identifier>
  <sender>monitor@hub.example.org</sender>
  <sent>2026-01-01T09:00:00+05:30</sent>
  <status>Actual</status>
  <msgType>Alert</msgType>
  <scope>Restricted</scope>
  <restriction>responders</restriction>
  <note>Made up for the demo. There is no tsunami.</note>
  <incidents>demo-tsunami</incidents>
  <info>
    <language>ta</language>
    <category>Geo</category>
    <event>சுனாமி</event>
    <urgency>Immediate</urgency>
    <severity>Extreme</severity>
    <certainty>Observed</certainty>
    <expires>2026-01-01T15:00:00+05:30</expires>
    <senderName>Demo Hazard Information Hub</senderName>
    <headline>சுனாமி அலைகள் 90 நிமிடங்களில் கரையை அடையும்</headline>
    <description>வலுவான கடலடி நிலநடுக்கம் சுனாமியை ஏற்படுத்தியுள்ளது. அலைகள் சுமார் 90 நிமிடங்களில் கிழக்கு மற்றும் தெற்குக் கரைகளை அடையும்.</description>
    <area>
      <areaDesc>மட்டக்களப்பு மாவட்டம்</areaDesc>
    </area>
    <area>
      <areaDesc>அம்பாறை, Panama North</areaDesc>
    </area>
    <area>
      <areaDesc>காலி மாவட்டம்</areaDesc>
    </area>
  </info>
  <info>
    <language>si</language>
    <category>Geo</category>
    <event>සුනාමි</event>
    <urgency>Immediate</urgency>
    <severity>Extreme</severity>
    <certainty>Observed</certainty>
    <expires>2026-01-01T15:00:00+05:30</expires>
    <senderName>Demo Hazard Information Hub</senderName>
    <headline>සුනාමි රළ මිනිත්තු 90කින් වෙරළට ළඟා වේ</headline>
    <description>ප්‍රබල මුහුදු යට භූමිකම්පාවකින් සුනාමියක් ඇති වී තිබේ. රළ මිනිත්තු 90කින් පමණ නැගෙනහිර හා දකුණු වෙරළට ළඟා වේ.</description>
    <area>
      <areaDesc>මඩකලපුව දිස්ත්‍රික්කය</areaDesc>
    </area>
    <area>
      <areaDesc>අම්පාර, Panama North</areaDesc>
    </area>
    <area>
      <areaDesc>ගාල්ල දිස්ත්‍රික්කය</areaDesc>
    </area>
  </info>
  <info>
    <language>en</language>
    <category>Geo</category>
    <event>Tsunami</event>
    <urgency>Immediate</urgency>
    <severity>Extreme</severity>
    <certainty>Observed</certainty>
    <expires>2026-01-01T15:00:00+05:30</expires>
    <senderName>Demo Hazard Information Hub</senderName>
    <headline>Tsunami waves will reach the coast in 90 minutes</headline>
    <description>A strong undersea earthquake has caused a tsunami. The waves will reach the east and south coasts in about 90 minutes.</description>
    <area>
      <areaDesc>Batticaloa District</areaDesc>
    </area>
    <area>
      <areaDesc>Ampara, Panama North</areaDesc>
    </area>
    <area>
      <areaDesc>Galle District</areaDesc>
    </area>
  </info>
</alert>
