<?xml version="1.0" encoding="utf-8"?>
<manifest xmlns:android="http://schemas.android.com/apk/res/android" package="org.greenmetadata.demo">
  <uses-sdk android:minSdkVersion="26" android:targetSdkVersion="34"/>
  <uses-permission android:name="android.permission.INTERNET"/>
  <uses-permission android:name="android.permission.ACCESS_NETWORK_STATE"/>

  <!-- Clear text lets the app play from a computer on the same network. -->
  <application android:label="Green Metadata" android:icon="@drawable/icon"
      android:theme="@android:style/Theme.Material.NoActionBar.Fullscreen"
      android:usesCleartextTraffic="true" android:allowBackup="false">
    <activity android:name=".PlayerActivity" android:exported="true"
        android:configChanges="orientation|screenSize|screenLayout|keyboardHidden">
      <intent-filter>
        <action android:name="android.intent.action.MAIN"/>
        <category android:name="android.intent.category.LAUNCHER"/>
      </intent-filter>
    </activity>
    <!-- A rotation would restart these two, and lose what they have found. -->
    <activity android:name=".MeasureActivity" android:exported="false" android:screenOrientation="locked"/>
    <activity android:name=".MatchingActivity" android:exported="false" android:screenOrientation="locked"/>
    <provider android:name=".ProfileProvider" android:authorities="org.greenmetadata.demo.profile"
        android:exported="false" android:grantUriPermissions="true"/>
  </application>
</manifest>
