<?xml version="1.0" encoding="UTF-8"?>
<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">
  <identifier>demo</identifier>
  <sender>warnings@example.org</sender>
  <sent>2026-01-01T09:00:00+05:30</sent>
  <status>Actual</status>
  <msgType>Alert</msgType>
  <scope>Public</scope>
  <note>Made up for the demo. There is no tsunami.</note>
  <info>
    <language>en</language>
    <category>Geo</category>
    <event>Tsunami</event>
    <responseType>Evacuate</responseType>
    <urgency>Immediate</urgency>
    <severity>Extreme</severity>
    <certainty>Likely</certainty>
    <expires>2026-01-01T15:00:00+05:30</expires>
    <senderName>Demo Tsunami Service</senderName>
    <headline>Tsunami warning</headline>
    <instruction>Leave the coast now. Go to high ground and stay there.</instruction>
    <area>
      <areaDesc>East coast</areaDesc>
      <geocode>
        <valueName>DEMO</valueName>
        <value>EAST</value>
      </geocode>
    </area>
    <area>
      <areaDesc>South coast</areaDesc>
      <polygon>6.25,80.0 6.12,80.5 6.35,81.3 6.0,81.4 5.8,80.5 6.0,80.0 6.25,80.0</polygon>
    </area>
  </info>
  <info>
    <language>si</language>
    <category>Geo</category>
    <event>සුනාමි</event>
    <responseType>Evacuate</responseType>
    <urgency>Immediate</urgency>
    <severity>Extreme</severity>
    <certainty>Likely</certainty>
    <expires>2026-01-01T15:00:00+05:30</expires>
    <senderName>Demo Tsunami Service</senderName>
    <headline>සුනාමි අනතුරු ඇඟවීම</headline>
    <instruction>වහාම වෙරළෙන් ඉවත් වන්න. උස් බිමකට ගොස් එහි රැඳී සිටින්න.</instruction>
    <area>
      <areaDesc>නැගෙනහිර වෙරළ</areaDesc>
      <geocode>
        <valueName>DEMO</valueName>
        <value>EAST</value>
      </geocode>
    </area>
    <area>
      <areaDesc>දකුණු වෙරළ</areaDesc>
      <polygon>6.25,80.0 6.12,80.5 6.35,81.3 6.0,81.4 5.8,80.5 6.0,80.0 6.25,80.0</polygon>
    </area>
  </info>
  <info>
    <language>ta</language>
    <category>Geo</category>
    <event>சுனாமி</event>
    <responseType>Evacuate</responseType>
    <urgency>Immediate</urgency>
    <severity>Extreme</severity>
    <certainty>Likely</certainty>
    <expires>2026-01-01T15:00:00+05:30</expires>
    <senderName>Demo Tsunami Service</senderName>
    <headline>சுனாமி எச்சரிக்கை</headline>
    <instruction>உடனே கடற்கரையை விட்டு வெளியேறுங்கள். உயரமான இடத்திற்குச் செல்லுங்கள்.</instruction>
    <area>
      <areaDesc>கிழக்குக் கரை</areaDesc>
      <geocode>
        <valueName>DEMO</valueName>
        <value>EAST</value>
      </geocode>
    </area>
    <area>
      <areaDesc>தெற்குக் கரை</areaDesc>
      <polygon>6.25,80.0 6.12,80.5 6.35,81.3 6.0,81.4 5.8,80.5 6.0,80.0 6.25,80.0</polygon>
    </area>
  </info>
</alert>
